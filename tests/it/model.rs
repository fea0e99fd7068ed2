//! The rules again, by brute force and with no code from the crate, to test it against.

use std::cmp::Reverse;

use fastrand::Rng;

#[path = "../../src/engines/plain.rs"]
#[expect(dead_code, reason = "selections are made by brute force here")]
mod plain;

/// A valid year, small and rich in ties: equal projects, budget 0, preference 0, distance 0, exact
/// fits, and ids out of order.
pub fn random_year(rng: &mut Rng) -> String {
    const PROFILES: [&str; 5] = [
        "1 1 1 1",
        "5 100 365 365",
        "3 50 100 200",
        "3 50 110 200",
        "3 50 100 210",
    ];
    let mut unused = [(); 2].map(|()| (0..9).map(|id| id * 3).collect::<Vec<u32>>());
    unused.iter_mut().for_each(|ids| rng.shuffle(ids));
    let mut present: [Vec<u32>; 2] = Default::default();
    let mut text = String::new();
    for _ in 0..rng.usize(5..30) {
        let (kind, role) = match rng.u8(..14) {
            0..6 => ("proposta", 0),
            6..8 => ("registrazione", 1),
            8 => ("ritiro", 0),
            9 => ("cancellazione", 1),
            10 => ("stampa", 0),
            _ => ("selezione", 1),
        };
        let some = rng.usize(..present[role].len().max(1));
        text += &match kind {
            "stampa" => "stampa\n".to_owned(),
            "proposta" | "registrazione" => {
                let Some(id) = unused[role].pop() else {
                    continue;
                };
                present[role].push(id);
                format!(
                    "{kind} {id} Nome{id} {} {}\n",
                    rng.usize(..4 + 4 * role),
                    PROFILES[rng.usize(..5)]
                )
            }
            _ if present[role].is_empty() => continue,
            "selezione" => format!("{kind} {}\n", present[role][some]),
            _ => format!("{kind} {}\n", present[role].swap_remove(some)),
        };
    }
    text
}

#[derive(Clone)]
struct Party {
    id: i64,
    name: String,
    budget: u64,
    place: [u16; 4],
    /// The id and name of a project's funder.
    funder: Option<(i64, String)>,
}

#[derive(Default)]
struct Model {
    projects: Vec<Party>,
    funders: Vec<Party>,
    lines: Vec<String>,
}

/// A right transcript. At each selection `pick` gets the number of lines so far and the lines of
/// all optimal sets, the tie rule's first, and returns the index of one.
pub fn play(year: &str, mut pick: impl FnMut(usize, &[String]) -> usize) -> Vec<String> {
    let mut model = Model::default();
    for line in year.lines() {
        let words: Vec<&str> = line.split(' ').collect();
        let id: i64 = words.get(1).map_or(0, |id| id.parse().unwrap());
        let party = || Party {
            id,
            name: words[2].to_owned(),
            budget: words[3].parse().unwrap(),
            place: [4, 5, 6, 7].map(|field| words[field].parse().unwrap()),
            funder: None,
        };
        match words[0] {
            "proposta" => model.projects.push(party()),
            "registrazione" => model.funders.push(party()),
            "ritiro" => model.projects.retain(|project| project.id != id),
            "cancellazione" => {
                model.funders.retain(|funder| funder.id != id);
                model
                    .projects
                    .iter_mut()
                    .for_each(|project| drop(project.funder.take_if(|funder| funder.0 == id)));
            }
            "selezione" => model.select(id, &mut pick),
            _ => model.report(),
        }
    }
    model.committee();
    model.report();
    model.lines
}

/// Whether the rules allow these lines.
pub fn is_right(year: &str, lines: &[String]) -> bool {
    play(year, |at, optimal| {
        optimal
            .iter()
            .position(|line| Some(line) == lines.get(at))
            .unwrap_or(0)
    }) == lines
}

impl Model {
    fn owned(&self, funder: Option<i64>) -> Vec<usize> {
        (0..self.projects.len())
            .filter(|&i| self.projects[i].funder.as_ref().map(|funder| funder.0) == funder)
            .collect()
    }

    fn cost(&self, set: &[usize]) -> u64 {
        set.iter().map(|&index| self.projects[index].budget).sum()
    }

    fn residual(&self, funder: &Party) -> u64 {
        funder.budget - self.cost(&self.owned(Some(funder.id)))
    }

    fn ids(&self, set: &[usize]) -> String {
        let mut ids: Vec<i64> = set.iter().map(|&index| self.projects[index].id).collect();
        ids.sort_unstable();
        ids.iter()
            .flat_map(|id| [" ".to_owned(), id.to_string()])
            .collect()
    }

    fn choice(&self, who: &str, set: &[usize], budget: u64) -> String {
        format!(
            "{who} finanzia{} budget residuo {}",
            self.ids(set),
            budget - self.cost(set)
        )
    }

    fn select(&mut self, id: i64, pick: &mut impl FnMut(usize, &[String]) -> usize) {
        let funder = self
            .funders
            .iter()
            .find(|funder| funder.id == id)
            .unwrap()
            .clone();
        let (available, budget) = (self.owned(None), self.residual(&funder));
        let subset = |mask: usize| {
            (0..available.len())
                .filter(|bit| mask >> bit & 1 == 1)
                .map(|bit| available[bit])
                .collect()
        };
        let mut sets: Vec<Vec<usize>> = (0..1 << available.len()).map(subset).collect();
        sets.retain(|set| self.cost(set) <= budget);
        let preference = |set: &Vec<usize>| {
            set.iter()
                .map(|&i| 1524 - plain::distance(self.projects[i].place, funder.place))
                .sum::<u64>()
        };
        let best = sets.iter().map(preference).max();
        sets.retain(|set| Some(preference(set)) == best);

        let mut lines: Vec<String> = sets
            .iter()
            .map(|set| self.choice(&format!("Ente {id}"), set, budget))
            .collect();
        let picked = pick(self.lines.len(), &lines);
        self.lines.push(lines.swap_remove(picked));
        sets[picked]
            .iter()
            .for_each(|&index| self.projects[index].funder = Some((id, funder.name.clone())));
    }

    fn committee(&mut self) {
        let pool = self
            .funders
            .iter()
            .map(|funder| self.residual(funder))
            .sum();
        let mut offer = self.owned(None);
        offer.retain(|&index| self.projects[index].budget <= pool);
        offer.sort_by_key(|&index| self.projects[index].id);
        let as_plain = |&index: &usize| plain::Project {
            cost: self.projects[index].budget,
            profile: self.projects[index].place,
        };
        let points: Vec<plain::Project> = offer.iter().map(as_plain).collect();
        let best = (0..points.len())
            .map(|start| plain::committee_start(&points, pool, start))
            .min_by_key(|grown| Reverse(grown.diversity));
        let picks = best.map_or(Vec::new(), |grown| grown.picks);
        let set: Vec<usize> = picks.iter().map(|&pick| offer[pick]).collect();
        self.lines.push(self.choice("Comitato", &set, pool));
        set.iter()
            .for_each(|&index| self.projects[index].funder = Some((-1, "Comitato".to_owned())));
    }

    fn report(&mut self) {
        let funder_row = |funder: &Party| {
            format!(
                "{} {}{} {}",
                funder.id,
                funder.name,
                self.ids(&self.owned(Some(funder.id))),
                self.residual(funder)
            )
        };
        let mut lines = vec!["Enti".to_owned()];
        lines.extend(self.funders.iter().map(funder_row));
        for (heading, is_funded) in [
            ("Progetti finanziati", true),
            ("Progetti disponibili", false),
        ] {
            lines.push(heading.to_owned());
            for Party {
                id,
                name,
                budget,
                place,
                funder,
            } in self
                .projects
                .iter()
                .filter(|project| project.funder.is_some() == is_funded)
            {
                let funder = funder
                    .as_ref()
                    .map(|(id, name)| format!(" {id} {name}"))
                    .unwrap_or_default();
                lines.push(format!(
                    "{id} {name}{funder} {budget} {}",
                    place.map(|value| value.to_string()).join(" ")
                ));
            }
        }
        self.lines.extend(lines);
    }
}
