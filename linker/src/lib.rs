//! A linkage editor for OS/360 object decks and load modules.
