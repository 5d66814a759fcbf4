//! Two parties agree on a secret over a public channel. The group is small, to keep it quick, and
//! nothing here tells them who the other party is.

use powmod::crypto_bigint::Random;
use powmod::prime::Search;
use powmod::{FixedBase, Modulus, U256, U1024};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rng = &mut rand::rng();
    // Modulo a safe prime, the square 4 generates a group of prime order.
    let prime: U1024 = Search::new().random_safe_vartime(1024, rng)?;
    let group = Modulus::new(prime)?;
    let generator = FixedBase::new(&group, &U1024::from(4u8), U256::BITS);

    let (x, y) = (U256::random_from_rng(rng), U256::random_from_rng(rng));
    let (sent_by_first, sent_by_second) = (generator.pow(&x), generator.pow(&y));

    let secret = group.pow(&sent_by_second, &x);
    assert_eq!(secret, group.pow(&sent_by_first, &y));
    println!("Both sides hold {secret:x}");
    Ok(())
}
