{ How the dialects differ at run time: each set holds those that have the feature. }

const
  traps_underflow = [aaec1978];
  wraps_powers = [aaec1978];
  parm_starts_with_storage = [aaec1978];

  { Reports every misuse of a file, a buffer variable or a field width. }
  strict_files = [iso7185];
  { Resetting input or rewriting output is an error, not without effect. }
  guards_standard_files = [pascal8000, aaec1978];
  { Reading a number may run into the end of the file once, leaving the variable as it was. }
  forgives_end_of_file = [pascal8000, aaec1978, pascal_r];
  skips_blanks_after_number = [cdc];
  { A line ends with the character eol, and reading advances before it looks. }
  has_eol = [pascal1970];

  cuts_strings = [aaec1978, iso7185, pascal_s, cdc];
  { Page ends the line and adds the control character, instead of overwriting one. }
  page_ends_line = [iso7185, pascal_s, cdc, pascal1970];
  { A fixed-point field has room at least for a sign, a digit, the point and the fraction. }
  widens_fixed_point = [pascal8000, aaec1978, pascal_r];
  iso_formats = [iso7185];
  { Formats of the CDC 6000: three-digit exponents, T and F, ten-character dates. }
  cdc_formats = [pascal_s, cdc, pascal1970];
  widens_integers_to_twenty = [pascal1970];

  { The compiler marks what is undefined with the least integer. }
  tracks_values = [iso7185];
  { The dump leaves out the PSW, registers and storage. }
  hides_machine = [pascal_s];
  counts_steps = [pascal_s];
  limits_line_length = [pascal_s];
  { Writing this line of output ends the program; 0 for none. }
  default_line_limit = (# 0, 0, 0, 201, 1000, 0, 0 #): array [dialect_name] of integer;
