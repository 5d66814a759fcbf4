//! Runs powmod interleaved with other libraries, checks that the answers agree, and prints the
//! ratios as a Markdown table. Arguments name the groups to run; none means all.

mod libcrypto;
mod numbers;
mod race;
mod rows;

use std::process::ExitCode;

fn main() -> ExitCode {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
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
    ExitCode::SUCCESS
}
