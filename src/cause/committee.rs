//! The committee in the model.

use std::cmp::Reverse;

use super::printing::announce;
use super::state::{Funder, Halt, Owner, State, budget};
use super::twist::{Chooser, List, Merit, Order, Score, Twist, twisted};
use super::work::Work;

const CHOOSER: Chooser = Chooser::Committee;

pub fn convene(state: &mut State, work: &mut Work) -> Result<(), Halt> {
    let pool = pool(state);
    let offer = state.offer(CHOOSER, Owner::Committee);
    let order = |order: Option<Order>| state.sorted(offer.clone(), order.unwrap_or(Order::LowestId));
    let mut candidates = order(twisted!(state.twists, Twist::PickTie(order) => order));
    let only_start = twisted!(state.twists, Twist::OnlyStart(order) => order);
    let start_order =
        twisted!(state.twists, Twist::StartTie(order) | Twist::PicksAreNotReset(order) => order);
    let mut starts = state.less_the_skipped(CHOOSER, order(only_start.or(start_order)));
    let dearest = pool - i64::from(state.has(Twist::WholeBudgetIsTooDear(CHOOSER)));
    starts.retain(|&it| state.cost(it) <= dearest || state.has(Twist::StartNeedNotFit));
    starts.truncate(if only_start.is_some() { 1 } else { usize::MAX });

    let keeps_picks = twisted!(state.twists, Twist::PicksAreNotReset(_) => ()).is_some();
    let mut grown = Vec::new();
    for start in starts {
        let (set, score) = grow(state, &candidates, start, pool, work)?;
        if keeps_picks {
            candidates.retain(|it| !set.contains(it));
        }
        grown.push((set, score));
    }
    grown.retain(|(_, score)| *score > 0 || !state.has(Twist::DiversityOfZeroLoses));
    let (set, _) = grown.into_iter().min_by_key(|(_, score)| Reverse(*score)).unwrap_or_default();

    let owner = if state.has(Twist::CommitteesStayAvailable) { Owner::Nobody } else { Owner::Committee };
    set.iter().for_each(|&project| state.fund(project, owner));
    let spent: i64 = set.iter().map(|&it| state.cost(it)).sum();
    let left = if state.has(Twist::NotCharged(CHOOSER)) { pool } else { pool - spent };
    state.committees_residual = Some(left);
    announce(state, List::Committee, None, set, left)
}

fn pool(state: &mut State) -> i64 {
    let counts_cancelled = state.has(Twist::CancelledIsPooled);
    let share =
        |it: &Funder| if state.has(Twist::PoolOfFirstBudgets) { budget(it.party) } else { it.residual };
    let mut shares = state.funders.iter().filter(|it| !it.has_left || counts_cancelled).map(share);
    let pool =
        if state.has(Twist::PoolOfLastFunder) { shares.next_back().unwrap_or(0) } else { shares.sum() };
    let right: i64 = state.funders.iter().filter(|it| !it.has_left).map(|it| it.residual).sum();
    if pool != right {
        state.testify(|_| format!("The committee should have {right} to spend."));
    }
    if state.has(Twist::PoolingEmptiesFunders) {
        state.funders.iter_mut().for_each(|it| it.residual = 0);
    }
    pool
}

/// The picks from one start in order, and their score. Ties go to the earlier candidate.
fn grow(
    state: &State,
    candidates: &[usize],
    start: usize,
    mut money: i64,
    work: &mut Work,
) -> Result<(Vec<usize>, i64), Halt> {
    struct Unpicked {
        project: usize,
        sum: i64,
        merit: Option<i64>,
    }
    let metric = state.metric(CHOOSER);
    let distance =
        |a: usize, b: usize| metric(state.projects[a].party.profile, state.projects[b].party.profile);
    let merit = twisted!(state.twists, Twist::PicksBy(merit) => merit).unwrap_or(Merit::Sum);
    let (margin, stops) =
        (i64::from(state.has(Twist::NoExactFit(CHOOSER))), state.has(Twist::StopsAtTooDear(CHOOSER)));
    let ignores_zero = state.has(Twist::SumOfZeroIsIgnored);

    let others = candidates.iter().filter(|&&it| it != start);
    let mut open: Vec<Unpicked> = others.map(|&project| Unpicked { project, sum: 0, merit: None }).collect();
    let mut picks = vec![Unpicked { project: start, sum: 0, merit: None }];
    while let Some(&Unpicked { project: last, .. }) = picks.last() {
        work.spend(2 * open.len())?;
        money -= state.cost(last);
        let fits = |it: &Unpicked| state.cost(it.project) + margin <= money;
        open.retain(|it| stops || fits(it));
        for it in &mut open {
            let apart = distance(it.project, last);
            it.sum += apart;
            it.merit = Some(match (merit, it.merit) {
                (Merit::Sum, _) => it.sum,
                (Merit::Nearness, _) => -it.sum,
                (Merit::LeastDistance, Some(least)) => least.min(apart),
                (Merit::GreatestDistance, Some(greatest)) => greatest.max(apart),
                (Merit::DistanceToStart, Some(first)) => first,
                _ => apart,
            });
        }
        let best = (0..open.len())
            .filter(|&it| !ignores_zero || open[it].sum > 0)
            .min_by_key(|&it| Reverse(open[it].merit));
        let Some(best) = best.filter(|&it| fits(&open[it])) else { break };
        picks.push(open.remove(best));
    }

    let set: Vec<usize> = picks.iter().map(|it| it.project).collect();
    let diversity: i64 = picks.iter().map(|it| it.sum).sum();
    let score = match twisted!(state.twists, Twist::WinsBy(score) => score).unwrap_or(Score::Diversity) {
        Score::Diversity => diversity,
        Score::Size => set.len() as i64,
        Score::Spending => -money,
        Score::LastSum => picks.last().map_or(0, |it| it.sum),
        Score::Path => set.windows(2).map(|pair| distance(pair[0], pair[1])).sum(),
        Score::Star => set.iter().map(|&it| distance(start, it)).sum(),
        Score::SumOfMerits => picks.iter().flat_map(|it| it.merit).sum(),
        Score::Sameness => -diversity,
    };
    Ok((set, score))
}
