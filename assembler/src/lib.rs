//! A macro assembler for System/370 in the syntax of Assembler F.
