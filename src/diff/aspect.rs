//! The things about an output that can be right or wrong apart from one another.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    /// The program gets as far as the line.
    Survives,
    Selection(OfChoice),
    Committee(OfChoice),
    NoExtraChoice,
    /// `stampa` gives a report.
    ReportPrinted,
    LastReportPrinted,
    NoExtraReport,
    Headings,
    /// Which funders are listed.
    Funders,
    FunderOrder,
    /// Which projects are in a funder's row.
    FunderProjects,
    FunderProjectOrder,
    FunderMoney,
    /// Which projects are listed, and under which heading.
    Placement,
    /// The funder's id in a project's row.
    Payers,
    FundedOrder,
    AvailableOrder,
    /// The names and the figures.
    Details,
    /// The figures that a choice depends on. The two days may be swapped, as no distance shows that.
    Figures,
    /// A row has the right values, with some run together. That is for the part `wording`.
    Spaces,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OfChoice {
    /// The line is there, and names who chooses.
    Printed,
    /// The line's projects were on offer.
    Offer,
    Affordable,
    /// They are the set that the rules ask for.
    Set,
    Order,
    Residual,
}

impl OfChoice {
    pub const ALL: [Self; 6] = [
        Self::Printed,
        Self::Offer,
        Self::Affordable,
        Self::Set,
        Self::Order,
        Self::Residual,
    ];
}

impl Aspect {
    pub const OF_REPORTS: [Self; 14] = [
        Self::ReportPrinted,
        Self::LastReportPrinted,
        Self::Headings,
        Self::Funders,
        Self::FunderOrder,
        Self::FunderProjects,
        Self::FunderProjectOrder,
        Self::FunderMoney,
        Self::Placement,
        Self::Payers,
        Self::FundedOrder,
        Self::AvailableOrder,
        Self::Details,
        Self::Figures,
    ];

    /// Whether it shows that the program holds other money or projects than it should.
    pub fn is_about_the_state(self) -> bool {
        match self {
            Self::Selection(of_choice) | Self::Committee(of_choice) => {
                matches!(
                    of_choice,
                    OfChoice::Offer | OfChoice::Affordable | OfChoice::Residual
                )
            }
            _ => matches!(
                self,
                Self::Funders
                    | Self::FunderProjects
                    | Self::FunderMoney
                    | Self::Placement
                    | Self::Payers
            ),
        }
    }
}
