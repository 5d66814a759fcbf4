//! Interleaved timing, and the table of ratios.

use std::fmt::Debug;
use std::hint::black_box;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Turns are short, so that a change in the machine's speed hits all runners alike.
const TURN: Duration = Duration::from_millis(4);
const ROUNDS: usize = 41;

/// What a row of the table says.
pub struct Row {
    pub title: String,
    pub ours: f64,
    pub peer: &'static str,
    pub ratio: f64,
}

/// All rows printed so far.
pub static ROWS: Mutex<Vec<Row>> = Mutex::new(Vec::new());

struct Runner<'a> {
    name: &'static str,
    /// The least ratio that we aim for against this peer.
    target: Option<f64>,
    /// Does the work once; the argument is the number of the round.
    work: Box<dyn FnMut(usize) + 'a>,
    /// Results per call of `work`.
    results: usize,
}

/// One piece of work, done by powmod and by its peers. Each gives one row of the table.
pub struct Race<'a> {
    title: String,
    runners: Vec<Runner<'a>>,
}

impl<'a> Race<'a> {
    /// Starts a race with powmod's way of doing the work.
    pub fn new<T>(title: impl Into<String>, ours: impl FnMut(usize) -> T + 'a) -> Self {
        let (title, runners) = (title.into(), Vec::new());
        Self { title, runners }.peer("powmod", None, ours)
    }

    pub fn peer<T>(
        mut self,
        name: &'static str,
        target: Option<f64>,
        mut work: impl FnMut(usize) -> T + 'a,
    ) -> Self {
        let work = Box::new(move |round| drop(black_box(work(round))));
        self.runners.push(Runner { name, target, work, results: 1 });
        self
    }

    /// Gives the runner added last a second way to do the work. It keeps the faster.
    pub fn or_faster<T>(self, work: impl FnMut(usize) -> T + 'a) -> Self {
        let &Runner { name, target, .. } = self.runners.last().expect("powmod is always there");
        let mut race = self.peer(name, target, work);
        let runners = race.runners.split_off(race.runners.len() - 2);
        let mut pair = Race { title: String::new(), runners };
        let calls: Vec<_> = pair.runners.iter_mut().map(calls_per_turn).collect();
        let times: Vec<_> = pair.run(7, &calls).into_iter().map(median).collect();
        race.runners.push(pair.runners.swap_remove(usize::from(times[1] < times[0])));
        race
    }

    /// Says that the runner added last gives `results` results a call. Times are per result.
    pub fn giving(mut self, results: usize) -> Self {
        self.runners.last_mut().expect("powmod is always there").results = results;
        self
    }

    /// For work that costs the same each time: the median over rounds of each round's ratio.
    pub fn median(mut self) {
        let calls: Vec<_> = self.runners.iter_mut().map(calls_per_turn).collect();
        let times = self.run(ROUNDS, &calls);
        for (peer, theirs) in self.runners.iter().zip(&times).skip(1) {
            let ratios = theirs.iter().zip(&times[0]).map(|(t, o)| t / o).collect();
            self.print(peer, median(times[0].clone()), median(theirs.clone()), median(ratios));
        }
    }

    /// For searches, whose cost is a matter of luck: the ratio of the means of `rounds` calls.
    pub fn mean(mut self, rounds: usize) {
        let times = self.run(rounds, &vec![1; self.runners.len()]);
        let mean = |times: &[f64]| times.iter().sum::<f64>() / rounds as f64;
        for (peer, theirs) in self.runners.iter().zip(&times).skip(1) {
            let (ours, theirs) = (mean(&times[0]), mean(theirs));
            self.print(peer, ours, theirs, theirs / ours);
        }
    }

    /// Seconds per result, by runner and round.
    fn run(&mut self, rounds: usize, calls: &[usize]) -> Vec<Vec<f64>> {
        let mut times = vec![Vec::new(); self.runners.len()];
        for round in 0..rounds {
            for ((runner, &calls), times) in self.runners.iter_mut().zip(calls).zip(&mut times) {
                let start = Instant::now();
                (0..calls).for_each(|_| (runner.work)(round));
                times.push(start.elapsed().as_secs_f64() / (calls * runner.results) as f64);
            }
        }
        times
    }

    fn print(&self, peer: &Runner, ours: f64, theirs: f64, ratio: f64) {
        ROWS.lock().unwrap().push(Row { title: self.title.clone(), ours, peer: peer.name, ratio });
        let target = match peer.target {
            Some(target) if ratio >= target => format!("{target}x, met"),
            Some(target) => format!("{target}x, **missed**"),
            None => String::new(),
        };
        let (title, name, ours, theirs) = (&self.title, peer.name, time(ours), time(theirs));
        println!("| {title} | {ours} | {name} | {theirs} | {ratio:.2}x | {target} |");
    }
}

pub fn print_header() {
    println!("| Work | powmod | Peer | Peer's time | Ratio | Target |");
    println!("|---|--:|---|--:|--:|---|");
}

/// Stops the benchmark if a peer's answer is not ours: a ratio between different results is void.
#[track_caller]
pub fn agree<T: PartialEq + Debug>(peer: &str, ours: &T, theirs: &T) {
    assert_eq!(ours, theirs, "powmod and {peer} disagree");
}

fn calls_per_turn(runner: &mut Runner) -> usize {
    let (start, mut calls) = (Instant::now(), 0);
    while start.elapsed() < TURN {
        let burst = calls / 2 + 1;
        (0..burst).for_each(|_| (runner.work)(0));
        calls += burst;
    }
    calls
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn time(seconds: f64) -> String {
    let (value, unit) = match seconds {
        1e-3.. => (seconds * 1e3, "ms"),
        1e-6.. => (seconds * 1e6, "µs"),
        _ => (seconds * 1e9, "ns"),
    };
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {unit}")
}

pub fn two_threads() -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap()
}
