program fit(output);

{ Fits a parabola to the heights of a thrown ball, with FORTRAN subroutines:
    p8000 run examples/fit.pas examples/polfit.f }
{ p8000: with polfit.f }

const
  points = 7;
  terms = 3;

type
  samples = array [1..points] of real;
  polynomial = array [1..terms] of real;

var
  seconds, metres: samples;
  curve: polynomial;
  singular: boolean;

value
  seconds := (# 0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0 #);
  metres := (# 1.8, 8.1, 11.9, 13.2, 12.2, 8.6, 2.7 #);

{ Pascal's real is DOUBLE PRECISION, and every argument is passed by its address. }
procedure polfit(var x, y: samples; n: integer; var c: polynomial; m: integer;
                 var singular: boolean); fortran;
procedure report(var x, y: samples; n: integer; var c: polynomial; m: integer); fortran;

begin
  polfit(seconds, metres, points, curve, terms, singular);
  if singular then
    writeln(' The points do not determine a parabola.')
  else
    begin
      writeln(' Thrown at', curve[2]:6:2, ' m/s, with a gravity of', -2 * curve[3]:5:2, ' m/s/s:');
      report(seconds, metres, points, curve, terms)
    end
end.
