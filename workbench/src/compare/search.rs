//! Plays the game, first at random and then along every path, until there is a difference, a proof or no budget.

use super::doubt::{Doubt, Doubts};
use super::game::{Game, Manners};
use super::logic::{Chooser, Path, Sampler, Solver, Terms, Trail};
use super::pair::Pair;
use super::witness::{Confirmation, confirm, run_as_they_are};
use super::{CompareOptions, Comparison, Verdict};
use std::collections::VecDeque;

/// How much one comparison may try.
struct Budget {
    random_plays: usize,
    paths: usize,
    /// The solver gets this part of the time limit.
    time_divisor: u32,
}

const OPEN_BUDGET: Budget = Budget { random_plays: 1000, paths: 2000, time_divisor: 1 };
/// A whole program has few inputs or none, and is compared after each pass, so it must be quick.
const CLOSED_BUDGET: Budget = Budget { random_plays: 2, paths: 16, time_divisor: 10 };

/// Each phase stops once its plays have taken this many steps in all, which is about a second.
const MAX_STEPS: usize = 1_000_000;
/// Each phase gives the interpreter at most this many leads. After so many false ones, more are unlikely to be true.
const MAX_LEADS: usize = 40;

/// The lines that show a confirmed difference. It ends the search.
struct Difference(Vec<String>);

/// What one phase has done.
#[derive(Default)]
struct Tally {
    plays: usize,
    steps: usize,
    leads: usize,
    doubts: Doubts,
    has_varied: bool,
    has_been_wild: bool,
}

pub(super) struct Search<'a> {
    pair: &'a Pair,
    game: Game<'a>,
    budget: Budget,
    terms: Terms,
    solver: Solver,
    /// The reasons why there is no proof.
    doubts: Doubts,
    random_plays: usize,
    paths: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(pair: &'a Pair, options: CompareOptions) -> Self {
        let budget = if pair.is_closed { CLOSED_BUDGET } else { OPEN_BUDGET };
        let solver = Solver::new(options.time_limit(options.time_limit / budget.time_divisor));
        let game = Game::new(pair);
        Self {
            pair,
            game,
            budget,
            terms: Terms::default(),
            solver,
            doubts: Doubts::default(),
            random_plays: 0,
            paths: 0,
        }
    }

    pub(super) fn run(mut self) -> Comparison {
        if let Err(Difference(grounds)) = self.look_for_difference() {
            return Comparison { verdict: Verdict::Different, grounds };
        }
        let paths = count(self.paths, "symbolic path");
        if self.doubts.as_slice().is_empty() {
            return Comparison {
                verdict: Verdict::Proved,
                grounds: vec![format!("the terms agree on {paths}, and there is no other")],
            };
        }

        let mut tried = format!("no difference in {} on boundary and random values", count(self.random_plays, "run"));
        if self.paths > 0 {
            tried += &format!(", or on {paths}");
        }
        let mut grounds = vec![tried];
        for doubt in self.doubts.as_slice() {
            grounds.push(format!("no proof: {doubt}"));
        }
        Comparison { verdict: Verdict::Tested, grounds }
    }

    fn look_for_difference(&mut self) -> Result<(), Difference> {
        self.play_at_random()?;

        // A whole program seldom needs the solver, so only an open term starts it at once.
        if !self.pair.is_closed {
            self.solver.start();
        }
        let proof = self.play_every_path(Manners::Wild)?;
        for doubt in proof.doubts.as_slice() {
            self.doubts.add(doubt.clone());
        }
        if self.doubts.as_slice().is_empty() {
            return Ok(());
        }

        if proof.has_been_wild {
            self.play_every_path(Manners::Tame)?;
        }
        // The interpreter goes further than the game, and knows some C functions.
        if self.pair.is_closed {
            match run_as_they_are(self.pair) {
                Confirmation::Confirmed(lines) => return Err(Difference(lines)),
                Confirmation::Imprecise => self.doubts.add(Doubt::Imprecise),
                Confirmation::Unconfirmed => {}
            }
        }
        Ok(())
    }

    fn play_at_random(&mut self) -> Result<(), Difference> {
        let mut sampler = Sampler::new(&self.pair.programs);
        let mut tally = Tally::default();
        while tally.plays < self.budget.random_plays && tally.steps < MAX_STEPS {
            let path = Path::new(&mut self.terms, Chooser::Random(&mut sampler));
            tally.play(&self.game, path, Manners::Tame)?;
            if !tally.has_varied {
                break;
            }
        }

        // Most doubts about a random play say nothing of a proof, but these two are worth a warning.
        for doubt in [Doubt::AfterRunsOn, Doubt::Imprecise] {
            if tally.doubts.as_slice().contains(&doubt) {
                self.doubts.add(doubt);
            }
        }
        self.random_plays = tally.plays;
        Ok(())
    }

    /// Every path has been played, and nothing differs, if the result has no doubts.
    fn play_every_path(&mut self, manners: Manners) -> Result<Tally, Difference> {
        let mut tally = Tally::default();
        // The paths with the fewest turnings go first, so that one loop does not use up the budget.
        let mut worklist = VecDeque::from([Trail::new()]);
        loop {
            if let Some(fault) = self.solver.fault()
                && !self.pair.is_closed
            {
                tally.doubts.add(fault.clone());
                break;
            }
            let Some(trail) = worklist.pop_front() else { break };
            if tally.plays >= self.budget.paths || tally.steps >= MAX_STEPS {
                tally.doubts.add(Doubt::Paths);
                break;
            }

            let mut untried = Vec::new();
            let chooser = Chooser::Exhaustive { solver: &mut self.solver, trail, untried: &mut untried };
            tally.play(&self.game, Path::new(&mut self.terms, chooser), manners)?;
            worklist.extend(untried);
        }
        self.paths += tally.plays;
        Ok(tally)
    }
}

impl Tally {
    fn play<'a>(&mut self, game: &'a Game, path: Path<'a>, manners: Manners) -> Result<(), Difference> {
        let mut play = game.start(path, manners);
        let lead = play.run();
        self.plays += 1;
        self.steps += play.steps;
        self.has_varied |= play.context.path.has_varied();
        self.has_been_wild |= play.context.has_been_wild;
        for doubt in play.context.doubts.as_slice() {
            self.doubts.add(doubt.clone());
        }

        let Some(lead) = lead else { return Ok(()) };
        let doubt = if play.context.has_been_wild {
            Doubt::WildContext
        } else if self.leads >= MAX_LEADS {
            Doubt::Unconfirmed
        } else {
            self.leads += 1;
            match confirm(&mut play, &lead) {
                Confirmation::Confirmed(lines) => return Err(Difference(lines)),
                Confirmation::Imprecise => Doubt::Imprecise,
                Confirmation::Unconfirmed => Doubt::Unconfirmed,
            }
        };
        self.doubts.add(doubt);
        Ok(())
    }
}

fn count(number: usize, noun: &str) -> String {
    if number == 1 { format!("1 {noun}") } else { format!("{number} {noun}s") }
}
