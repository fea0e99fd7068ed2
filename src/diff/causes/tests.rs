use super::catalogue;
use super::rules::RIGHT;
use super::sample::{first_difference, transcript};
use crate::generate::varied;

#[test]
fn under_the_right_rules_the_model_prints_what_run_does() {
    for year in (0..400).map(varied::year) {
        let checked = crate::check(year.as_bytes()).unwrap();
        let (events, mut printed) = (checked.events().unwrap(), Vec::new());
        crate::run(events, &mut printed).unwrap();
        assert_eq!(
            transcript(events, &RIGHT).unwrap().join("\n") + "\n",
            String::from_utf8(printed).unwrap(),
            "{year}"
        );
    }
}

#[test]
fn every_variant_plays_any_year_to_its_end() {
    for year in (0..40).map(varied::year) {
        let checked = crate::check(year.as_bytes()).unwrap();
        for rules in catalogue::all().flat_map(|it| (it.variants)()) {
            assert!(transcript(checked.events().unwrap(), &rules).is_some(), "{rules:?} on\n{year}");
        }
    }
}

#[test]
fn each_example_is_clean_and_shows_its_misreading() {
    for misreading in catalogue::all() {
        assert_eq!(
            crate::check(misreading.example.as_bytes()).unwrap().diagnostics().count(),
            0,
            "{}",
            misreading.code
        );
        assert!(first_difference(misreading).is_some(), "{}", misreading.code);
    }
}
