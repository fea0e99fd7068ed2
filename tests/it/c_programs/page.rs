//! The page of `grade --unconfined --format html`.

use crate::harness::{Desk, Ran, TIE, assert_has};

const HOSTILE: &str = "<img src=x onerror=alert(1)>";

fn desk_with_page() -> Desk {
    let desk = Desk::with_solution()
        .with("cases/\"><b>.in", TIE)
        .with("cases/tie.in", TIE);
    desk.mistaken("class/anna", "other_ties");
    desk.script(
        &format!("class/{HOSTILE}"),
        "echo '</pre><script>alert(2)</script>'; \"$SOLUTION\" \"$1\"",
    );
    desk.write("class/unbuilt/main.c", "#error <iframe src=x>");
    assert_eq!(
        desk.shell(
            "LC_ALL=C; finanziamenti grade --unconfined --cases cases --format html --output page.html class/*"
        )
        .out(1),
        ""
    );
    desk
}

#[test]
fn what_students_name_and_print_is_escaped() {
    let page = desk_with_page().read("page.html");
    assert_has(&page, "&lt;img src=x");
    for markup in ["<img", "<script", "<iframe", "<b>", "http:", "https:"] {
        assert!(!page.contains(markup), "{markup}");
    }
}

/// It needs Chromium on PATH.
#[test]
#[ignore = "slow"]
fn works_in_a_browser() {
    let desk = desk_with_page().with("probe.html", include_str!("../../fixtures/probe.html"));
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update \
        --disable-sync --allow-file-access-from-files --virtual-time-budget=5000 --user-data-dir=profile --dump-dom";
    let mut chromium = desk.program("chromium");
    chromium.args(flags.split_whitespace()).args(
        rustix::process::geteuid()
            .is_root()
            .then_some("--no-sandbox"),
    );
    let dom = Ran::of(chromium.arg(format!("file://{}", desk.path("probe.html").display()))).stdout;
    let (_, result) = dom.split_once("<output>").expect("the probe's result");
    let result = result
        .split_once("</output>")
        .unwrap()
        .0
        .replace("&lt;", "<")
        .replace("&gt;", ">");
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&result).unwrap(),
        serde_json::json!({
            "grid": [["unbuilt", "not graded"], [HOSTILE, "0/2", "W", "W"], ["anna", "2/2", "✓", "✓"]],
            "foreignElements": 0,
            "requests": 0,
            "linksThatLeadToAVisibleExplanation": 3,
            "showsOutputAsText": true,
            "showsDiff": true,
        })
    );
}
