//! A beginner's habits with input and output, which are no fault of the algorithm. Each is named only after a run that shows it.

use std::collections::BTreeSet;
use std::fs::File;
use std::time::Duration;

use super::runner::{INPUT_NAME, RunOptions, Setting};
use super::{Case, Program, Run};
use crate::classroom::submission::paths;
use crate::classroom::system::Ending;
use crate::generate::Plan;
use crate::support::Error;
use crate::text::{Code, quote, read_bytes};
use crate::year::write_drafts;

const MOST_NAMES_TRIED: usize = 8;
const OPEN_THE_ARGUMENT: &str =
    "The file's name is the program's argument: `fopen(argv[1], \"r\")`.";
const ASKS_FOR_THE_NAME: &str = "It asks for the file's name: it works when the name is typed.";
const READS_STANDARD_INPUT: &str =
    "It reads standard input, and not the file: it works when the events are typed.";
const WAITS: &str = "It waits for a key at the end. A teacher's script presses no key: take out the last `getchar`, `scanf` or `system(\"pause\")`.";

/// So simple that a wrong algorithm gets it right, yet with something to read.
const PROBE: &str =
    "registrazione 1 Banca 30 3 50 100 200\nproposta 2 Orto 40 3 20 90 300\nstampa\n";

/// Why the program fails, if it is for one of these.
pub fn behind_failure(program: &Program, options: RunOptions) -> Result<Option<String>, Error> {
    let case = &Case::of_text("probe", PROBE, options.engines)?;
    let options = options.within(Duration::from_secs(1));
    let run = |setting| program.runner.run(&program.launch, case, options, setting);
    let usual = run(Setting::Usual)?;
    if usual.has_right_output() && usual.ending.is_its_own() {
        return Ok(None);
    }
    if has_the_transcript(&usual) {
        let goes_on = usual
            .mistakes()
            .iter()
            .all(|mistake| mistake.id == Code::ExtraOutput);
        return Ok(
            (goes_on && waits_for_a_key(program, &usual, options)?).then(|| WAITS.to_owned())
        );
    }
    let (name, names) = (format!("{INPUT_NAME}\n\n"), file_names_in(program));
    let advised = |habit: &str| format!("{habit} {OPEN_THE_ARGUMENT}");
    let experiments = [
        (Setting::Typed(b"\n\n\n"), WAITS.to_owned()),
        (Setting::Typed(name.as_bytes()), advised(ASKS_FOR_THE_NAME)),
        (Setting::Typed(&case.bytes), advised(READS_STANDARD_INPUT)),
    ];
    let (near, far): (Vec<&String>, Vec<&String>) =
        names.iter().partition(|name| is_in_working_folder(name));
    let renamings = near.into_iter().take(MOST_NAMES_TRIED).map(|name| {
        let habit = format!(
            "It opens the fixed name {}: it works when the input has that name.",
            quote(name)
        );
        (Setting::AlsoNamed(name), advised(&habit))
    });
    for (setting, habit) in experiments.into_iter().chain(renamings) {
        // If it works in the usual setting too, it failed by chance.
        if has_the_transcript(&run(setting)?)
            && !has_the_transcript(&run(Setting::Usual)?)
            && has_the_transcript(&run(setting)?)
        {
            return Ok(Some(habit));
        }
    }
    let Some(name) = far.first() else {
        return Ok(None);
    };
    let without = run(Setting::NoFile)?;
    let is_same = usual.ending == without.ending && usual.output() == without.output();
    Ok(is_same.then(|| {
        advised(&format!(
            "It has the fixed name {} in it, and does the same when its argument's file is not there.",
            quote(name)
        ))
    }))
}

/// For a program that passes here: notes on what a teacher might still object to.
pub fn in_passing(program: &Program, options: RunOptions) -> Result<Vec<String>, Error> {
    let year = write_drafts(&Plan::proportional(1, 24, None).year(options.engines)?);
    let case = &Case::of_text("year", &year, options.engines)?;
    let run = program
        .runner
        .run(&program.launch, case, options, Setting::Usual)?;
    let pauses = run
        .stderr
        .to_lowercase()
        .lines()
        .any(|line| line.contains("pause:") && line.contains("not found"));
    let waits = run.is_correct() && (pauses || waits_for_a_key(program, &run, options)?);
    let dropped = "the build with sanitizers kept running out of time or memory, so the later inputs went without it";
    let notes = [
        program.leak(case, options)?,
        waits.then(|| WAITS.to_owned()),
        program.has_dropped_sanitizers().then(|| dropped.to_owned()),
    ];
    Ok(notes.into_iter().flatten().collect())
}

/// Whether it exits well and prints the right transcript, prompts aside.
fn has_the_transcript(run: &Run) -> bool {
    run.ending == Ending::Exited(0)
        && run
            .mistakes()
            .iter()
            .all(|mistake| matches!(mistake.id, Code::StrayText | Code::ExtraOutput))
}

/// Whether a program that ended when its input was empty does not while that stays open.
fn waits_for_a_key(program: &Program, usual: &Run, options: RunOptions) -> Result<bool, Error> {
    let options = RunOptions {
        timeout: Duration::from_millis(500) + 4 * usual.elapsed,
        ..options
    };
    Ok(program
        .runner
        .run(&program.launch, &usual.case, options, Setting::NobodyTypes)?
        .ending
        .is_timeout())
}

/// The strings in the executable, or in the script, that read as the name of an input.
fn file_names_in(program: &Program) -> BTreeSet<String> {
    let file = program
        .launch
        .arguments
        .last()
        .map_or(program.launch.executable.as_os_str(), |script| script);
    let bytes = File::open(file).and_then(read_bytes).unwrap_or_default();
    let is_script = bytes.starts_with(b"#!");
    let strings = bytes.split(|byte| {
        byte.is_ascii_control() || b"\"'".contains(byte) || (is_script && *byte == b' ')
    });
    let is_name = |string: &&str| {
        string.len() < 250
            && !string.contains('%')
            && (paths::has_extension(string, "txt in dat csv")
                || ["input", "dati", "eventi"].contains(string))
    };
    strings
        .flat_map(str::from_utf8)
        .filter(is_name)
        .map(str::to_owned)
        .collect()
}

fn is_in_working_folder(name: &str) -> bool {
    !name.starts_with(['/', '\\']) && !name.contains(':') && !name.contains("..")
}
