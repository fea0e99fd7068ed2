//! The shortest edit script from the due blocks to the printed ones, by the textbook table.
//!
//! A missing or an extra block costs the most, and what the blocks say settles the rest. A library's
//! diff knows only "equal" and "different", so it could do neither that nor allow for an output that
//! stops early. Among equals, a block stands for the earliest step.

use foldhash::HashSet;

use super::due::{Due, DueStep, Fit, Summary};
use crate::diff::reading::{Block, Chooser, Claim, interrupts_a_report};
use crate::interpreter::Engines;

/// Bounds the work. A larger table has only a band of each row, around the best cell of the row before.
const MOST_CELLS: usize = 4_000_000;
const NARROWEST_BAND: usize = 8;

const MISSING: u32 = 20;
/// A program more often loses a line than it makes one up.
const EXTRA: u32 = 30;
const REPEATED: u32 = 14;
/// An extra line that `run` prints somewhere has most likely moved. It still keeps a step that it fits exactly.
const OUT_OF_PLACE: u32 = 27;
/// For the same reason, it is a less likely answer to any other step.
const RIGHT_ELSEWHERE: u32 = 2;
/// A choice under another funder's id is that choice still.
const OTHER_CHOOSER: u32 = 20;
/// To pass over what may be a remark. It is more than to take it for a block that it may well be.
const REMARK: u32 = 8;

#[derive(Clone, Copy)]
pub struct Pair {
    pub step: usize,
    pub block: usize,
}

/// A printed block that is not plainly stray.
struct Item<'b> {
    block: usize,
    summary: Summary<'b>,
    may_be_a_remark: bool,
    follows_a_stray: bool,
    /// Whether it says the same as the item before it or after it.
    has_a_twin: bool,
    is_a_line_of_run: bool,
}

/// Both numbers of the pairs ascend.
pub fn pairs(due: &mut Due, blocks: &[Block], engines: Engines) -> Vec<Pair> {
    let mut items = items(due, blocks);
    let all: Vec<&Item> = items.iter().collect();
    let mut without_remarks = all.clone();
    without_remarks.retain(|item| !item.may_be_a_remark);
    if let Some(pairs) = one_by_one(due, &all).or_else(|| one_by_one(due, &without_remarks)) {
        return pairs;
    }
    due.learn_what_run_selects(engines);
    let lines_of_run: HashSet<&Claim> = due.steps.iter().flat_map(|step| &step.of_run).collect();
    for item in &mut items {
        item.is_a_line_of_run = item
            .summary
            .claim
            .is_some_and(|claim| lines_of_run.contains(claim));
    }
    let table = Table::fill(&due.steps, &items);
    let whole = table.script(due.steps.len());
    let mut claims = blocks.iter().filter_map(Block::claim);
    if claims.any(|claim| claim.chooser == Chooser::Committee) {
        return whole;
    }
    // If the program stopped early, the steps that it never reached are no edits. Otherwise an
    // extra line would be taken for one of those.
    let steps_reached = (0..=due.steps.len()).min_by_key(|&steps| table.best_end(steps).cost);
    let cut = table.script(steps_reached.unwrap_or(0));
    if table.cost_of_mistakes(&cut) <= table.cost_of_mistakes(&whole) {
        return cut;
    }
    whole
}

/// If the items have just the labels that are due, nothing is missing or extra.
fn one_by_one(due: &Due, items: &[&Item]) -> Option<Vec<Pair>> {
    if items.len() != due.steps.len() {
        return None;
    }
    let mut pairs = Vec::new();
    for (step, item) in items.iter().enumerate() {
        if !due.steps[step].has_label_of(&item.summary) {
            return None;
        }
        let block = item.block;
        pairs.push(Pair { step, block });
    }
    Some(pairs)
}

fn items<'b>(due: &Due, blocks: &'b [Block]) -> Vec<Item<'b>> {
    let mut neighbours = due.steps.windows(2);
    let has_twin_reports = neighbours.any(|two| two.iter().all(|step| step.chooser.is_none()));
    let mut items: Vec<Item> = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        // Where a choice inside a report belongs is left open.
        if matches!(block, Block::Stray(_)) || interrupts_a_report(blocks, index) {
            continue;
        }
        let mut item = Item {
            block: index,
            summary: due.summary(block),
            may_be_a_remark: block.may_be_a_remark(),
            follows_a_stray: index > 0 && matches!(blocks[index - 1], Block::Stray(_)),
            has_a_twin: false,
            is_a_line_of_run: false,
        };
        let may_rightly_repeat = has_twin_reports && block.claim().is_none();
        if let Some(last) = items.last_mut()
            && !may_rightly_repeat
            && blocks[last.block].says_the_same_as(block)
        {
            last.has_a_twin = true;
            item.has_a_twin = true;
        }
        items.push(item);
    }
    // A program that repeats a report for ever is stopped in the middle of one.
    if let [.., before, last] = &mut items[..]
        && before.summary.claim.is_none()
        && last.summary.claim.is_none()
    {
        last.has_a_twin |= before.has_a_twin;
    }
    items
}

/// `None` if the item cannot stand for the step.
fn cost_of_pair(step: &DueStep, item: &Item) -> Option<u32> {
    let fit = step.fit(&item.summary);
    let mut cost = match fit {
        Fit::Exact => 0,
        Fit::Possible => 4,
        Fit::Unlikely => 6,
        Fit::Impossible => 10,
    };
    if item.is_a_line_of_run && fit != Fit::Exact {
        cost += RIGHT_ELSEWHERE;
    }
    // Where two lines would do, the one in the right words is taken.
    cost += u32::from(item.may_be_a_remark);
    if step.has_label_of(&item.summary) {
        return Some(cost);
    }
    let are_choices = step.chooser.is_some() && item.summary.claim.is_some();
    if !are_choices || item.has_a_twin || item.may_be_a_remark {
        return None;
    }
    Some(OTHER_CHOOSER + 2 * cost)
}

impl Item<'_> {
    fn cost_if_extra(&self) -> u32 {
        // A funder may rightly fund nothing twice in a row.
        let is_empty = self.summary.claim.is_some_and(|claim| claim.ids.is_empty());
        if self.may_be_a_remark && self.summary.claim.is_none() && self.summary.rows == 0 {
            0
        } else if self.may_be_a_remark {
            REMARK
        } else if self.has_a_twin && !is_empty {
            REPEATED
        } else if self.is_a_line_of_run {
            OUT_OF_PLACE
        } else {
            EXTRA
        }
    }
}

/// The cell in row `s` and column `i` has the cheapest script from the first `s` steps to the first `i` items.
struct Table<'t> {
    steps: &'t [DueStep],
    items: &'t [Item<'t>],
    rows: Vec<Band>,
    /// For each column, what it costs that all the items from there on are extra.
    cost_of_rest: Vec<u32>,
}

struct Band {
    first_column: usize,
    cells: Vec<Cell>,
}

#[derive(Clone, Copy)]
struct Cell {
    cost: u32,
    last_edit: Edit,
}

#[derive(Clone, Copy)]
enum Edit {
    Missing,
    Extra,
    Pair,
}

struct End {
    column: usize,
    cost: u32,
}

impl<'t> Table<'t> {
    fn fill(steps: &'t [DueStep], items: &'t [Item<'t>]) -> Self {
        let mut cost_of_rest = vec![0; items.len() + 1];
        for (column, item) in items.iter().enumerate().rev() {
            cost_of_rest[column] = cost_of_rest[column + 1] + item.cost_if_extra();
        }
        let mut table = Self {
            steps,
            items,
            rows: Vec::new(),
            cost_of_rest,
        };
        let columns = items.len() + 1;
        let width = (MOST_CELLS / steps.len()).max(NARROWEST_BAND).min(columns);
        let mut first_column = 0;
        for row in 0..=steps.len() {
            table.rows.push(Band {
                first_column,
                cells: Vec::with_capacity(width),
            });
            let mut best = End {
                column: first_column,
                cost: u32::MAX,
            };
            for column in first_column..first_column + width {
                let cell = table.cheapest(row, column);
                table.rows[row].cells.push(cell);
                if cell.cost <= best.cost {
                    best = End {
                        column,
                        cost: cell.cost,
                    };
                }
            }
            let centred = (best.column + 1).saturating_sub(width / 2);
            first_column = centred.clamp(first_column, columns - width);
        }
        table
    }

    fn cell(&self, row: usize, column: usize) -> Option<Cell> {
        let band = &self.rows[row];
        band.cells
            .get(column.checked_sub(band.first_column)?)
            .copied()
    }

    fn cheapest(&self, row: usize, column: usize) -> Cell {
        let mut best = Cell {
            cost: if (row, column) == (0, 0) { 0 } else { u32::MAX },
            last_edit: Edit::Extra,
        };
        let mut consider = |before: Option<Cell>, cost: u32, last_edit: Edit| {
            if let Some(before) = before
                && before.cost + cost < best.cost
            {
                best = Cell {
                    cost: before.cost + cost,
                    last_edit,
                };
            }
        };
        if row > 0 {
            // A stray line that stands here may be the missing one.
            let has_a_stray = self
                .items
                .get(column)
                .is_some_and(|next| next.follows_a_stray);
            let cost = MISSING - u32::from(has_a_stray);
            consider(self.cell(row - 1, column), cost, Edit::Missing);
        }
        if column > 0 {
            let cost = self.items[column - 1].cost_if_extra();
            consider(self.cell(row, column - 1), cost, Edit::Extra);
        }
        if row > 0
            && column > 0
            && let Some(cost) = cost_of_pair(&self.steps[row - 1], &self.items[column - 1])
        {
            consider(self.cell(row - 1, column - 1), cost, Edit::Pair);
        }
        best
    }

    /// The row's last cell, with all that it leaves over as extra.
    fn best_end(&self, row: usize) -> End {
        let band = &self.rows[row];
        let column = band.first_column + band.cells.len() - 1;
        let cost = band.cells[band.cells.len() - 1].cost + self.cost_of_rest[column];
        End { column, cost }
    }

    /// Walks back from the end of a row.
    fn script(&self, mut row: usize) -> Vec<Pair> {
        let mut pairs = Vec::new();
        let mut column = self.best_end(row).column;
        while row > 0
            && column > 0
            && let Some(cell) = self.cell(row, column)
        {
            match cell.last_edit {
                Edit::Missing => row -= 1,
                Edit::Extra => column -= 1,
                Edit::Pair => {
                    row -= 1;
                    column -= 1;
                    let block = self.items[column].block;
                    pairs.push(Pair { step: row, block });
                }
            }
        }
        pairs.reverse();
        pairs
    }

    /// As in the table, but to leave out selections, or reports, is one mistake however often it is made.
    fn cost_of_mistakes(&self, pairs: &[Pair]) -> u32 {
        let mut cost = 0;
        let mut kinds_missing = HashSet::default();
        let mut next_step = 0;
        let mut is_complete = false;
        let mut pairs = pairs.iter().peekable();
        for item in self.items {
            let Some(pair) = pairs.next_if(|pair| pair.block == item.block) else {
                cost += item.cost_if_extra();
                continue;
            };
            cost += cost_of_pair(&self.steps[pair.step], item).unwrap_or(0);
            kinds_missing.extend(self.steps[next_step..pair.step].iter().map(DueStep::kind));
            next_step = pair.step + 1;
            is_complete =
                next_step == self.steps.len() && item.summary.rows >= self.steps[pair.step].rows;
        }
        cost + MISSING * (kinds_missing.len() as u32 + u32::from(!is_complete))
    }
}
