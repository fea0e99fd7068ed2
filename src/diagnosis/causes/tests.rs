use super::catalogue::{self, variants};
use super::comparison::{Halt, View};
use super::rules::{RIGHT, Rules};
use super::work::Work;
use super::{Evidence, Sample};
use crate::generate::varied;
use crate::text::{CauseCode, Source};

/// Why the model does not follow what `run` prints to its end, if it does not.
fn halt_on_right_output(year: &str, rules: &Rules) -> Option<Halt> {
    let checked = crate::check(year.as_bytes()).unwrap();
    assert_eq!(checked.diagnostics().count(), 0, "{year}");
    let events = checked.events().unwrap();
    let mut printed = Vec::new();
    crate::run(events, &mut printed).unwrap();
    let output = Source::new(printed).unwrap();
    let sample = Sample::new(Evidence {
        events,
        output: &output,
        is_cut: false,
        ends_plainly: true,
    });
    assert_eq!(sample.first_slip, None, "{year}");
    let work = &mut Work::for_each_replay();
    // This one goes on past every difference, and must not panic.
    sample.replay(rules, &View::whole(), work);
    sample.halt(rules, &View::whole(), work)
}

#[test]
fn under_the_right_rules_the_model_agrees_with_run() {
    for year in (0..400).map(|seed| varied::year(seed).text()) {
        assert!(halt_on_right_output(&year, &RIGHT).is_none(), "{year}");
    }
}

#[test]
#[ignore = "slow"]
fn no_variant_runs_out_of_work_on_a_small_year() {
    for year in (0..40).map(|seed| varied::year(seed).text()) {
        for misreading in catalogue::all() {
            let halt = halt_on_right_output(&year, &misreading.rules);
            assert!(
                halt != Some(Halt::OutOfWork),
                "{:?} on\n{year}",
                misreading.rules
            );
        }
    }
}

#[test]
fn each_example_in_the_manual_shows_its_misreading() {
    let mut unshown = Vec::new();
    for &code in CauseCode::ALL {
        if halt_on_right_output(&code.entry().example(), &variants(code)[0]) != Some(Halt::Differs)
        {
            unshown.push(code);
        }
    }
    assert_eq!(unshown, []);
}
