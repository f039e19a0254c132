//! The System/370 run-time libraries that programs compiled by p8000 link with.
