//! A System/370 problem-state emulator with the OS/360 services that programs use.

pub mod cpu;
