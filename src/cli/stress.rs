use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::common::guard::FileKind;
use super::common::output::Destination;
use super::common::{ALL_WELL, Console, Failure, Outcome, WRONG, bail, files};
use super::grading::programs::{self, Running};
use super::grading::stress_words::{
    heading, note_on_quirks, parts_text, warnings_text, what_to_mend,
};
use crate::classroom::build::sanitizer;
use crate::classroom::prepare::{self, Prepared};
use crate::classroom::remarks::{Note, Remarks};
use crate::classroom::run::{
    Case, Program, Run, case::BuiltInCases, doubt_about_cases, experiments,
};
use crate::classroom::stress::{self, Diagnosis, Examination, Tester};
use crate::classroom::submission::{NoProgram, Origin, Submission, paths};
use crate::classroom::system::confinement::Confined;
use crate::classroom::system::{Ending, interruption};
use crate::diagnosis::parts::{JudgedPart, Part};
use crate::diagnosis::report;
use crate::support::{in_parallel, lock};
use crate::text::{count, visible};

/// A longer input would push the explanation off the screen.
const MOST_LINES_ON_SCREEN: usize = 60;
/// Test a program before handing it in, and find a small input on which it goes wrong
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Examples:
  finanziamenti stress my-folder
  finanziamenti stress ./program --from failing.txt --output small.txt

It is for your own program. For somebody else's, use `grade`, which keeps it away from your files.")]
pub struct Arguments {
    /// A folder, an archive, one C file or an executable
    program: PathBuf,

    /// The seed of the generated inputs
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// How many generated inputs to try after the suite
    #[arg(long, value_name = "N", default_value_t = 300)]
    tries: usize,

    /// Try only this input
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,

    /// Stop making a failing input smaller after this long
    #[arg(long, value_name = "SECONDS", default_value = "45", value_parser = programs::seconds)]
    shrink_seconds: Duration,

    /// Do not look for memory errors with a second build
    #[arg(long)]
    no_sanitize: bool,

    #[command(flatten)]
    running: Running,

    #[command(flatten)]
    output: Destination,
}

impl Arguments {
    pub fn execute(self, console: &Console) -> Outcome {
        programs::ensure_exists(&self.program)?;
        self.running.set_up_this_process(console)?;
        self.running
            .confinement(Confined::Sources, &[])?
            .put_in_force();
        let submission = Submission::new(
            paths::name_of(&self.program),
            Origin::Given(self.program.clone()),
        );
        self.output.ensure_usable(FileKind::Input, || {
            let mut inputs = prepare::inputs(&submission)?;
            inputs.extend(self.from.clone());
            Ok(inputs)
        })?;
        let mut given = None;
        if let Some(path) = &self.from {
            let bytes = files::bytes(path)?;
            let case = programs::read_case(&files::name(path), path, bytes, console)?;
            given = Some(case);
        }

        let name = files::display_name(&self.program);
        let builder = self.running.builder(!self.no_sanitize, console);
        let Prepared {
            program,
            mut remarks,
        } = builder.prepare(&submission);
        let program = match program {
            Ok(program) => program,
            Err(reason) => {
                tell_remarks(&remarks, console);
                return refuse(&name, reason, console);
            }
        };
        // These take a while each, and need nothing of one another.
        let load = || BuiltInCases::load(builder.options.engines);
        let (notes, built_in) = in_parallel(|| rayon::join(|| notes_on(&program), load));
        remarks.notes.extend(notes?);
        let built_in = built_in?;
        let mut session = Session {
            arguments: &self,
            name,
            remarks,
            tester: Tester {
                program: &program,
                options: builder.options,
                built_in: &built_in,
                progress: &console.progress,
            },
            console,
        };
        match session.find_a_failure(given.as_ref())? {
            Some(run) => session.tell_of_failing(run, given.is_some()),
            None => session.tell_of_passing(given.as_deref()),
        }
    }
}

/// This also makes the builds with sanitizers.
fn notes_on(program: &Program) -> io::Result<Vec<Note>> {
    let build = || program.build_with_sanitizers();
    let (of_sanitizers, not_c89) = in_parallel(|| rayon::join(build, || program.not_c89()));
    let mut notes = Vec::new();
    notes.extend(sanitizer::why_none().map(Note::Other));
    notes.extend(of_sanitizers?);
    notes.extend(not_c89?.map(Note::Other));
    Ok(notes)
}

fn refuse(name: &str, reason: NoProgram, console: &Console) -> Outcome {
    match reason {
        NoProgram::Machine(error) => Err(error.into()),
        NoProgram::NotAProgram(reason) => bail!("cannot run {name}: {reason}"),
        NoProgram::BuildFailed(message) => {
            console.tell(&format!("{name} does not build:\n{message}\n"));
            Ok(WRONG)
        }
    }
}

fn tell_remarks(remarks: &Remarks, console: &Console) {
    for note in &remarks.notes {
        console.note(&note.to_string());
    }
    for doubt in &remarks.doubts {
        console.warn(&format!("to confirm: {}", doubt.with_advice()));
    }
}

/// A program that has been built, and is now tried.
struct Session<'a> {
    arguments: &'a Arguments,
    name: String,
    remarks: Remarks,
    tester: Tester<'a>,
    console: &'a Console,
}

impl Session<'_> {
    fn find_a_failure(&mut self, given: Option<&Arc<Case>>) -> Result<Option<Run>, Failure> {
        let unread = Mutex::default();
        let failure = match given {
            Some(case) => self.tester.try_case(case)?,
            None => self
                .tester
                .try_all(self.arguments.seed, self.arguments.tries, &unread)?,
        };
        if failure.is_none() {
            self.remarks
                .notes
                .extend(note_on_quirks(&lock(&unread)).map(Note::Other));
        }
        Ok(failure)
    }

    fn tell_of_failing(&mut self, run: Run, is_given: bool) -> Outcome {
        self.remarks.doubt_a_low_mark();
        if let Ending::NotStarted(_) = run.ending {
            bail!("{} {}", self.name, run.ending);
        }
        let Tester {
            program, options, ..
        } = self.tester;
        let habit = experiments::habit_behind_failure(program, options)?;
        // Whoever gives a file asks about that file, and hears of it at once.
        if is_given && habit.is_none() {
            self.tell_where_it_fails(&run);
            self.console.tell_wrapped(&run.summary(), 2);
        }
        let known = std::slice::from_ref(&run);
        let probes = self.tester.built_in.probes(options.engines)?;
        self.console.progress.begin("parts", probes.len());
        let examination = match self.tester.examine(known, habit) {
            Err(_) if interruption().is_some() => Examination::default(),
            examination => examination?,
        };
        self.open_with(&examination.parts)?;
        let mut shown = None;
        let words = if let Some(habit) = &examination.habit {
            self.tell_where_it_fails(&run);
            self.console.tell_wrapped(&habit.note(), 2);
            self.print_input(&run.case)?;
            habit.words()
        } else {
            let failure = examination.first_failure(&run, is_given);
            shown = failure.fault.map(|fault| fault.part);
            if !is_given {
                self.introduce(&failure);
            }
            let time = self.arguments.shrink_seconds;
            let diagnosis = self.tester.diagnose(failure, &examination, time)?;
            self.explain(&diagnosis)?;
            diagnosis.words
        };
        self.console.tell("\n");
        self.console
            .tell_wrapped(&what_to_mend(&words, shown, &examination.parts), 0);
        Ok(WRONG)
    }

    /// The parts come first, and then what the build had to say.
    fn open_with(&self, parts: &[JudgedPart]) -> Result<(), Failure> {
        self.console.tell(&parts_text(parts));
        tell_remarks(&self.remarks, self.console);
        self.console
            .tell(&warnings_text(&self.tester.program.warnings()?));
        Ok(())
    }

    fn tell_of_passing(&self, given: Option<&Case>) -> Outcome {
        let tried = if let Some(case) = given {
            self.open_with(&[])?;
            visible(&case.name)
        } else {
            self.open_with(&Part::ALL.map(JudgedPart::right))?;
            let suite = count(self.tester.built_in.suite.len(), "case");
            let small = count(self.tester.built_in.edge_years.len(), "small input");
            let random = count(self.arguments.tries, "generated input");
            format!(
                "the suite's {suite}, {small} and {random} (seed {})",
                self.arguments.seed
            )
        };
        for note in experiments::notes_in_passing(self.tester.program, self.tester.options)? {
            self.console.note(&note);
        }
        self.console
            .tell(&format!("{} passed {tried}\n", self.name));
        Ok(ALL_WELL)
    }

    fn tell_where_it_fails(&self, run: &Run) {
        let mut suite = self.tester.built_in.suite.iter();
        let mut case = visible(&run.case.name);
        if suite.any(|own| Arc::ptr_eq(own, &run.case)) {
            case = format!("suite case {case}");
        }
        let size = count(run.case.event_count(), "event");
        self.console
            .tell(&format!("{} fails on {case} ({size})\n", self.name));
        if let Some(doubt) = doubt_about_cases(std::slice::from_ref(run)) {
            self.console
                .warn(&format!("to confirm: {}", doubt.with_advice()));
        }
    }

    /// This comes at once. What the program does is told later, for the input that is shown.
    fn introduce(&self, failure: &stress::Failure) {
        match failure.fault {
            Some(fault) if fault.part != Part::Size => {
                let line = format!("{} fails in `{}`\n", self.name, fault.part);
                self.console.tell(&line);
            }
            _ => self.tell_where_it_fails(failure.run),
        }
    }

    fn explain(&self, diagnosis: &Diagnosis) -> Result<(), Failure> {
        let console = self.console;
        let width = Console::width(&io::stderr());
        let case = &diagnosis.run.case;
        console.tell_wrapped(&heading(diagnosis.shrinking, case), 0);
        self.print_input(case)?;
        let causes = report::causes(&diagnosis.causes, width);
        let explanation = diagnosis.explanation(width);
        console.tell(&format!("\n{causes}{}\n", explanation.trim_end()));
        Ok(())
    }

    fn print_input(&self, case: &Case) -> Result<(), Failure> {
        let console = self.console;
        let output = &self.arguments.output;
        let is_too_long = case.source.lines().count() > MOST_LINES_ON_SCREEN;
        if let Some(path) = output.path() {
            console.tell(&format!("(saved as {})\n", files::display_name(path)));
        } else if is_too_long && io::stdout().is_terminal() {
            console.tell("(too long for the screen; to save it, add `--output failing.txt` to the command)\n");
            return Ok(());
        }
        output.write_bytes(console, &case.bytes)
    }
}
