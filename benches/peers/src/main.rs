//! Runs powmod interleaved with other libraries, checks that the answers agree, and prints the
//! ratios as a Markdown table. Arguments name the groups to run; none means all. `--svg=FILE` also
//! draws the README's chart.

mod headlines;
mod libcrypto;
mod numbers;
mod race;
mod rows;

use std::process::ExitCode;

fn main() -> ExitCode {
    let (charts, wanted): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|arg| arg.starts_with("--svg="));
    let names: Vec<_> = rows::GROUPS.iter().map(|group| group.0).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("no group is called {unknown}; choose from {}", names.join(", "));
        return ExitCode::from(2);
    }
    // Rows are for one thread unless they install a pool of their own. This thread is the pool,
    // so no row pays for a hand-over.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("no pool exists yet");

    println!("Backend: {}. {}.\n", powmod::Backend::current(), openssl::version::version());
    race::print_header();
    for (name, run) in rows::GROUPS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            run();
        }
    }
    for path in charts.iter().filter_map(|arg| arg.strip_prefix("--svg=")) {
        if let Err(error) = std::fs::write(path, headlines::svg(&race::ROWS.lock().unwrap())) {
            eprintln!("cannot write {path}: {error}");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}
