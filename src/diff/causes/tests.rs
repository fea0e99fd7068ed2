use super::catalogue::variants;
use super::model::play;
use super::rules::{RIGHT, Rules};
use super::state::State;
use super::work::Work;
use crate::generate::varied;
use crate::text::{Code, Kind};

/// All that the model prints.
fn transcript(year: &str, rules: &Rules) -> Vec<String> {
    let checked = crate::check(year.as_bytes()).unwrap();
    assert_eq!(checked.diagnostics().count(), 0, "{year}");
    let (mut state, mut work) = (
        State::new(checked.events().unwrap(), rules, None),
        Work::default(),
    );
    work.steps_left = usize::MAX;
    assert!(
        play(&mut state, checked.events().unwrap(), &[], &mut work).is_ok(),
        "{rules:?} on\n{year}"
    );
    state.lines
}

#[test]
fn under_the_right_rules_the_model_prints_what_run_does() {
    for year in (0..400).map(varied::year) {
        let mut printed = Vec::new();
        crate::run(
            crate::check(year.as_bytes()).unwrap().events().unwrap(),
            &mut printed,
        )
        .unwrap();
        assert_eq!(
            (transcript(&year, &RIGHT).join("\n") + "\n").as_bytes(),
            printed,
            "{year}"
        );
    }
}

#[test]
fn every_variant_plays_any_year_to_its_end() {
    let step = if std::env::var_os("RUN_SLOW_TESTS").is_some() {
        1
    } else {
        8
    };
    for year in (0..40).step_by(step).map(varied::year) {
        Code::ALL
            .iter()
            .flat_map(|&code| variants(code))
            .for_each(|rules| drop(transcript(&year, &rules)));
    }
}

#[test]
fn each_example_in_the_manual_shows_its_misreading() {
    for &code in Code::ALL.iter().filter(|code| code.kind() == Kind::Cause) {
        let outputs = [&variants(code)[0], &RIGHT].map(|rules| transcript(&code.example(), rules));
        let same = outputs[0]
            .iter()
            .zip(&outputs[1])
            .take_while(|(misread, right)| misread == right)
            .count();
        let [misread, right] = outputs.map(|lines| {
            lines
                .get(same)
                .map_or("nothing more".to_owned(), |line| format!("`{line}`"))
        });
        assert_ne!(misread, right, "{code}");
        assert!(
            code.text()
                .contains(&format!("prints {misread} where {right} is right")),
            "{code}"
        );
    }
}
