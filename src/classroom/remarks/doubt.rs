//! Why a person has to confirm a mark.

use serde::{Deserialize, Serialize};

use super::BuildError;
use crate::text::{and_list, quote, visible};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Doubt {
    /// Sources whose text differs from all that was built.
    LeftOut {
        built: Vec<String>,
        left_out: Vec<String>,
    },
    /// We do not see which files a build command takes.
    SeveralVersions {
        folder: String,
        versions: Vec<String>,
    },
    OtherPrograms {
        ran: String,
        left_out: Vec<String>,
    },
    /// A source or an archive could not be copied.
    Lost {
        reason: String,
    },
    UnsetMacro {
        name: String,
        file: String,
    },
    /// A ready executable or a script was confined, and we do not see what it was refused.
    MayNeedOtherFiles,
    MakeGivesNoProgram(BuildError),
    NearlyInTime {
        cases: Vec<String>,
        twice_the_limit: f64,
    },
    /// Each with what a plain C program cannot read in it.
    UnfairCases {
        cases: Vec<String>,
    },
    HandedInUnderAnAmendment,
    /// `was` is the score that the teacher saw.
    ChangedUnderAMark {
        was: String,
    },
}

impl Doubt {
    /// What is in doubt, with no advice.
    pub fn words(&self) -> String {
        match self {
            Self::LeftOut { built, left_out } => format!(
                "built from {}, and left out {}, whose text is different",
                and_list(built),
                and_list(left_out)
            ),
            Self::SeveralVersions { folder, versions } => {
                let mut place = visible(folder);
                if folder.is_empty() {
                    place = "the top folder".to_owned();
                }
                format!(
                    "built by the command in {place}, but {} are not all of one program, so some were left out",
                    and_list(versions)
                )
            }
            Self::OtherPrograms { ran, left_out } => {
                format!("ran {}, and left out {}", visible(ran), and_list(left_out))
            }
            Self::Lost { reason } => format!(
                "built from the other files, and left out one that may hold another version: {reason}"
            ),
            Self::UnsetMacro { name, file } => format!(
                "it was built without the macro {}, which its sources test and the file {} names",
                quote(name),
                visible(file)
            ),
            Self::MayNeedOtherFiles => "it came as an executable or a script, and may need files that it was not allowed to use".to_owned(),
            Self::MakeGivesNoProgram(error) => format!(
                "its own `make` may do better than our build, but gives no program here ({})",
                error.headline()
            ),
            Self::NearlyInTime { cases, .. } => format!(
                "it times out on {}, but is right there within twice the limit",
                and_list(cases)
            ),
            Self::UnfairCases { cases } => format!(
                "it fails on {}, but a plain C program cannot read such an input",
                and_list(cases)
            ),
            Self::HandedInUnderAnAmendment => "handed in again after your amendment".to_owned(),
            Self::ChangedUnderAMark { was } => {
                format!("the result has changed since your mark, which was for {was}")
            }
        }
    }

    /// What to do about it.
    pub fn advice(&self) -> String {
        let advice = match self {
            Self::LeftOut { .. }
            | Self::SeveralVersions { .. }
            | Self::OtherPrograms { .. }
            | Self::Lost { .. } => {
                "to grade the other version, put only its files in a folder, and give that folder"
            }
            Self::UnsetMacro { .. } => "to grade with it, give the command to --build",
            Self::MayNeedOtherFiles => "if you trust it, grade it with --unconfined",
            Self::MakeGivesNoProgram(_) => {
                "to grade the student's own build, give its command to --build"
            }
            Self::NearlyInTime {
                twice_the_limit, ..
            } => return format!("to grade with that limit, use `--timeout {twice_the_limit}`"),
            Self::UnfairCases { .. } => {
                "correct the file as `finanziamenti check` tells, and try again"
            }
            Self::HandedInUnderAnAmendment => {
                "change or remove the amendment, or clear `status` in the sheet"
            }
            Self::ChangedUnderAMark { .. } => {
                "change or remove the mark, or clear `status` in the sheet"
            }
        };
        advice.to_owned()
    }

    pub fn with_advice(&self) -> String {
        format!("{}; {}", self.words(), self.advice())
    }

    /// What a teacher can put in `amended` to settle it.
    pub fn amendment(&self) -> Option<&'static str> {
        match self {
            Self::LeftOut { .. }
            | Self::SeveralVersions { .. }
            | Self::OtherPrograms { .. }
            | Self::Lost { .. } => Some("only the files of the version that should count"),
            Self::UnsetMacro { .. } | Self::MakeGivesNoProgram(_) => {
                Some("an executable, built as the student builds it,")
            }
            _ => None,
        }
    }

    /// Whether it is about what the teacher did, and so is not for the student's page.
    pub fn is_the_teachers(&self) -> bool {
        matches!(
            self,
            Self::UnfairCases { .. }
                | Self::HandedInUnderAnAmendment
                | Self::ChangedUnderAMark { .. }
        )
    }
}
