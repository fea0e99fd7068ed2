//! What `ritiro` and `cancellazione` do. They print nothing, so the trace and the findings tell of them.

use super::{Payer, Status, Year};
use crate::checker::Event;
use crate::text::{list, name_projects};
use crate::year::{Draft, Role, Subject};

pub enum Removal {
    Withdrawal {
        project: i64,
        refund: Option<Refund>,
    },
    Cancellation {
        funder: i64,
        money: u64,
        released: Vec<i64>,
    },
}

pub struct Refund {
    funder: i64,
    amount: u64,
    /// What the funder then has.
    money: u64,
}

impl Removal {
    /// `None` for any other event. `year` is as the event finds it.
    pub fn of(year: &Year, event: Event) -> Option<Self> {
        let events = year.events;
        match event {
            Event::Withdrawal(project) => {
                let mut refund = None;
                if let Status::Funded(payer @ Payer::Funder(funder)) = year.status(project) {
                    let amount = events[project].budget.get();
                    refund = Some(Refund {
                        funder: events[funder].id,
                        amount,
                        money: year.budget(payer) + amount,
                    });
                }
                let project = events[project].id;
                Some(Self::Withdrawal { project, refund })
            }
            Event::Cancellation(funder) => Some(Self::Cancellation {
                funder: events[funder].id,
                money: year.budget(Payer::Funder(funder)),
                released: events.ids(year.funded_by(funder)),
            }),
            _ => None,
        }
    }

    /// The event, as an input has it.
    pub fn event(&self) -> Draft {
        match *self {
            Self::Withdrawal { project, .. } => Draft::Remove(Role::Project, project),
            Self::Cancellation { funder, .. } => Draft::Remove(Role::Funder, funder),
        }
    }

    /// The funder and the projects that it changes.
    pub fn subjects(&self) -> Vec<Subject> {
        let mut subjects = Vec::new();
        match self {
            Self::Withdrawal { project, refund } => {
                subjects.push(Subject::Project(*project));
                if let Some(refund) = refund {
                    subjects.push(Subject::Funder(refund.funder));
                }
            }
            Self::Cancellation {
                funder, released, ..
            } => {
                subjects.push(Subject::Funder(*funder));
                subjects.extend(released.iter().map(|&id| Subject::Project(id)));
            }
        }
        subjects
    }

    /// The effect in a few words, which follow the event.
    pub fn effect(&self) -> String {
        match self {
            Self::Withdrawal {
                project,
                refund: None,
            } => format!("removes project {project}, which nobody funds"),
            Self::Withdrawal {
                refund: Some(Refund { funder, amount, .. }),
                ..
            } => {
                format!("gives funder {funder} back {amount}")
            }
            Self::Cancellation {
                funder,
                money,
                released,
            } if released.is_empty() => {
                format!("removes funder {funder}, with its {money}")
            }
            Self::Cancellation { released, .. } => {
                format!("makes {} available again", name_projects(released, &[]))
            }
        }
    }

    /// Tells all that the removal does.
    pub fn story(&self) -> String {
        match self {
            Self::Withdrawal {
                project,
                refund: None,
            } => {
                format!("project {project} is withdrawn; it was not funded, so no money moves")
            }
            Self::Withdrawal {
                project,
                refund:
                    Some(Refund {
                        funder,
                        amount,
                        money,
                    }),
            } => {
                format!(
                    "project {project} is withdrawn; funder {funder} gets {amount} back, and has {money}"
                )
            }
            Self::Cancellation {
                funder,
                money,
                released,
            } => {
                format!(
                    "funder {funder} leaves with {money}; available again: {}",
                    list(released)
                )
            }
        }
    }
}
