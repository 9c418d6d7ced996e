//! A quick, seeded form of the fuzz targets in tests/fuzz: damaged files are refused, never fatal.

use etale::{ErrorKind, Limits, Problem, Question, Settings};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{files, root};

const PIECES: &str = "( ) [ ] { } ^ ** / - = , : \" ' \\ # \n 0 1 2 -1 x y z a oo ∞ ² “ \\frac Mod( 99999999999999999999 [] [[]] \u{feff}";

fn mutate(file: &[u8], rng: &mut impl Rng) -> Vec<u8> {
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    let mut file = file.to_vec();
    for _ in 0..rng.random_range(1..=3) {
        let start = rng.random_range(0..=file.len());
        let end = file.len().min(start + rng.random_range(0..3));
        let piece = if rng.random_bool(0.05) {
            vec![rng.random()]
        } else {
            pieces.choose(rng).unwrap().as_bytes().into()
        };
        file.splice(start..end, piece);
    }
    file
}

#[test]
fn damaged_examples_are_answered_or_refused() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let mut settings = Settings::default();
    let Limits { max_degree, max_genus, max_rank, max_points, max_field_degree, .. } = &mut settings.limits;
    (*max_degree, *max_genus, *max_rank, *max_points, *max_field_degree) = (12, 6, 8, 200, 8);
    let (mut answered, mut refused) = (0, 0);
    for name in files("docs/examples", ".toml") {
        let text = std::fs::read_to_string(root().join(name)).unwrap();
        let file: String = text.split_inclusive('\n').filter(|line| !line.starts_with('#')).collect();
        for _ in 0..500 {
            let file = mutate(file.as_bytes(), rng);
            let question = Question::LFunction { terms: Some(1) };
            match Problem::parse("file", &file).and_then(|problem| problem.answer(question, &settings)) {
                Ok(_) => answered += 1,
                Err(error) => {
                    assert_ne!(
                        error.kind(),
                        ErrorKind::Defect,
                        "{error}\n{}",
                        String::from_utf8_lossy(&file)
                    );
                    assert!(error.render().starts_with("error: "));
                    refused += 1;
                }
            }
        }
    }
    assert!(answered > 50 && refused > 5000, "{answered} answered, {refused} refused");
}
