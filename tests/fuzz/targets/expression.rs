//! Any text is read as an equation, as a set of points and as a number, or refused with a message.
#![no_main]

use etale::{Document, Overrides, Problem};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let document = Document::parse("file", b"n = 3\nfield.q = 49\ncurve = 'y^2 = x^3 + a'").unwrap();
    let mut uses: [Overrides; 4] = Default::default();
    uses[0].curve = Some(text.into());
    uses[1].remove = vec![text.into()];
    uses[2].q = Some(text.into());
    uses[3].modulus = Some(text.into());
    for overrides in uses {
        if let Err(error) = Problem::new(&document, &overrides) {
            assert!(error.render().starts_with("error: "));
        }
    }
});
