use super::rules::RULES;
use crate::check;

#[test]
fn each_bad_example_breaks_only_its_rule() {
    for rule in &RULES {
        let found: Vec<_> = check(rule.bad).unwrap().diagnostics().map(|it| (it.code, it.severity)).collect();
        assert_eq!(found, [(rule.name, rule.severity)]);
        let runs = check(rule.bad).unwrap().events().is_some();
        assert_eq!(runs, rule.severity == super::Severity::Warning, "{}", rule.name);
    }
}

#[test]
fn each_good_example_is_clean() {
    for rule in &RULES {
        assert_eq!(check(rule.good.as_bytes()).unwrap().diagnostics().count(), 0, "{}", rule.name);
    }
}

#[test]
fn each_rule_has_a_snapshot() {
    let mut text = String::new();
    for rule in &RULES {
        let checked = check(rule.bad).unwrap();
        let file = crate::text::Named { name: "year.txt", source: &checked.source };
        text += &format!("==== {:.100}\n", rule.bad.escape_ascii().to_string());
        text.extend(checked.diagnostics().map(|it| crate::diff::report::diagnostic(&it, file, 80)));
    }
    insta::with_settings!({ snapshot_path => "../../../tests/it/snapshots", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("rules", crate::text::without_colour(&text));
    });
}
