//! Runs that tell whether a program has a habit. None is named without a run that shows it.

use std::collections::BTreeSet;
use std::fs::File;
use std::path::{Component, Path};
use std::time::Duration;

use super::runner::{RunOptions, Setting};
use super::{Case, Habit, Program, Run};
use crate::classroom::submission::paths;
use crate::classroom::system::Ending;
use crate::diff::Strictness;
use crate::generate::Plan;
use crate::support::Error;
use crate::text::{Code, Message, read_bytes};
use crate::year::write_drafts;

const MOST_NAMES_TRIED: usize = 8;
/// Each experiment on a program that loops gets only this long.
const TIME_ONCE_STUCK: Duration = Duration::from_millis(250);

/// A program that reads this prints one of the `SIGNS`, however wrong it is.
const PROBE: &str =
    "registrazione 1 Banca 7130 3 50 100 200\nproposta 2 Orto 7140 3 20 90 300\nstampa\n";
const SIGNS: [&str; 3] = ["Banca", "Orto", "7130"];

/// Why the program fails, if it is for a habit.
pub fn habit_behind_failure(
    program: &Program,
    options: RunOptions,
) -> Result<Option<Habit>, Error> {
    let case = &Case::of_text("probe", PROBE, options.engines)?;
    let mut options = options.within(Duration::from_secs(1));
    if program.has_looped() {
        options = options.within(TIME_ONCE_STUCK);
    }
    let run_with = |habit: Option<&Habit>| {
        let options = RunOptions { habit, ..options };
        program
            .runner
            .run(&program.launch, case, options, Setting::Usual)
    };
    let usual = run_with(None)?;
    if has_read_the_events(&usual) {
        let mut findings = usual.findings().iter();
        let goes_on = findings.any(|finding| finding.code == Code::ExtraOutput);
        let ends_well = usual.ending == Ending::Exited(0);
        let waits = goes_on && ends_well && waits_for_a_key(program, &usual, options)?;
        return Ok(if waits {
            Some(Habit::WaitsForAKey)
        } else {
            None
        });
    }

    let names = file_names_in(program);
    let mut suspected = vec![
        Habit::WaitsForAKey,
        Habit::AsksForTheName,
        Habit::ReadsStandardInput,
    ];
    let near = names.iter().filter(|name| is_in_working_folder(name));
    suspected.extend(
        near.take(MOST_NAMES_TRIED)
            .cloned()
            .map(Habit::OpensFixedName),
    );
    suspected.extend(usual.files_left.iter().cloned().map(Habit::PrintsToAFile));
    for habit in suspected {
        // If it reads them in the usual way too, it failed by chance.
        if has_read_the_events(&run_with(Some(&habit))?)
            && !has_read_the_events(&run_with(None)?)
            && has_read_the_events(&run_with(Some(&habit))?)
        {
            return Ok(Some(habit));
        }
    }

    let Some(name) = names.iter().find(|name| !is_in_working_folder(name)) else {
        return Ok(None);
    };
    let without = program
        .runner
        .run(&program.launch, case, options, Setting::NoFile)?;
    let is_same = usual.ending == without.ending && usual.output() == without.output();
    if !is_same {
        return Ok(None);
    }
    Ok(Some(Habit::HasFixedName(name.clone())))
}

/// For a program that passes here: notes on what a teacher might still object to.
pub fn notes_in_passing(program: &Program, options: RunOptions) -> Result<Vec<String>, Error> {
    let year = write_drafts(&Plan::proportional(1, 24, None).year(options.engines)?);
    let case = &Case::of_text("year", &year, options.engines)?;
    let run = program
        .runner
        .run(&program.launch, case, options, Setting::Usual)?;
    let stderr = run.stderr.to_lowercase();
    let pauses = stderr
        .lines()
        .any(|line| line.contains("pause:") && line.contains("not found"));

    let mut notes = Vec::new();
    notes.extend(note_on_spaces(program, &year, options)?);
    notes.extend(program.leak(case, options)?);
    if run.is_correct() && (pauses || waits_for_a_key(program, &run, options)?) {
        notes.push(Habit::WaitsForAKey.description());
    }
    if program.has_dropped_sanitizers() {
        let note = "the build with sanitizers kept running out of time or memory, \
            so the later inputs went without it";
        notes.push(note.to_owned());
    }
    Ok(notes)
}

/// `year` has lists with projects in them. A space too many may come only where a list is empty.
fn note_on_spaces(
    program: &Program,
    year: &str,
    options: RunOptions,
) -> Result<Option<String>, Error> {
    const EMPTY_LISTS: &str = "registrazione 1 Banca 5 3 50 100 200\nproposta 2 Orto 9 3 20 90 300\nselezione 1\nstampa\n";
    let options = RunOptions {
        strictness: Strictness::Strict,
        ..options
    };
    for text in [year, EMPTY_LISTS] {
        let run = program.run_plain(&Case::of_text("year", text, options.engines)?, options)?;
        let is_of_layout =
            |finding: &&Message| matches!(finding.code, Code::Spacing | Code::BlankLines);
        if let Some(finding) = run.findings().iter().find(is_of_layout) {
            return Ok(Some(format!(
                "{}. That passes here, but the assignment asks for single spaces and no blank lines; `--strict` shows the place, and your teacher may use it",
                finding.text
            )));
        }
    }
    Ok(None)
}

/// Whether it ended by itself, and printed something that only `PROBE` could have told it.
fn has_read_the_events(run: &Run) -> bool {
    let output = run.output().unwrap_or_default();
    run.ending.is_its_own() && SIGNS.iter().any(|sign| output.contains(sign))
}

/// Whether a program that ended when its input was empty does not while that stays open.
fn waits_for_a_key(program: &Program, usual: &Run, options: RunOptions) -> Result<bool, Error> {
    let options = RunOptions {
        timeout: Duration::from_millis(500) + 4 * usual.elapsed,
        ..options
    };
    let run = program
        .runner
        .run(&program.launch, &usual.case, options, Setting::NobodyTypes)?;
    Ok(run.ending.is_timeout())
}

/// The strings in the executable, or in the script, that read as the name of an input.
fn file_names_in(program: &Program) -> BTreeSet<String> {
    let file = match program.launch.arguments.last() {
        Some(script) => script,
        None => program.launch.executable.as_os_str(),
    };
    let bytes = File::open(file).and_then(read_bytes).unwrap_or_default();
    let is_script = bytes.starts_with(b"#!");
    let ends_a_string = |byte: &u8| {
        byte.is_ascii_control() || b"\"'".contains(byte) || (is_script && *byte == b' ')
    };
    let mut names = BTreeSet::new();
    for string in bytes.split(ends_a_string).flat_map(str::from_utf8) {
        let is_a_name = paths::has_extension(string, "txt in dat csv")
            || ["input", "dati", "eventi"].contains(&string);
        if is_a_name && string.len() < 250 && !string.contains('%') {
            names.insert(string.to_owned());
        }
    }
    names
}

/// A Windows path is one too, where `\` and `:` are ordinary characters.
fn is_in_working_folder(name: &str) -> bool {
    let mut components = Path::new(name).components();
    components.all(|component| matches!(component, Component::Normal(_) | Component::CurDir))
}
