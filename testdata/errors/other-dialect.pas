(* p8000: stderr the program compiles with `--dialect iso7185` *)
program other(output);
var temperaturelow, temperaturehigh: integer;   (* p8000: error 101 *)
begin end.
