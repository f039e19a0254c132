use assembler::Options;

use crate::assemble_with;

#[test]
fn a_listing_shows_code_expansions_errors_and_references() {
    let options = Options { listing: true, timestamp: 951_827_696, ..Options::default() };
    let outcome = assemble_with(include_str!("../listing/sample.asm"), &[], &options);
    assert_eq!(outcome.assembly.listing.unwrap(), include_str!("../listing/sample.lst"));
}
