//! The forms in which a linked program goes to a mainframe: a library, a deck, a job or an IPL deck;
//! and the way there, through a card reader.

pub mod ipl_deck;
pub mod job_deck;
pub mod submit;

use compiler::Timestamp;
use objfmt::container::{XmitOptions, write_xmit};
use objfmt::load::{LoadLibrary, Member};

/// A load library as TSO TRANSMIT sends it. It offers the name `data_set`, or else one made from
/// its first member. `time` is in seconds since 1970.
pub fn xmit(
    members: Vec<Member>,
    data_set: Option<String>,
    block_size: usize,
    time: u64,
) -> Vec<u8> {
    let Timestamp { year, month, day, hour, minute, second } = Timestamp::from_unix(time);
    let options = XmitOptions {
        data_set: data_set.unwrap_or_else(|| format!("P8000.{}.LOAD", members[0].name)),
        block_size,
        time: format!("{year}{month:02}{day:02}{hour:02}{minute:02}{second:02}"),
    };
    write_xmit(&LoadLibrary { members }, &options)
}
