//! The `powmod` command.

#![forbid(unsafe_code)]

fn main() {
    println!("{}", powmod::Backend::current());
}
