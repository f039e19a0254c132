{ The standard procedures low, next, this, high and prior. }
program rlstep;

{$I anchor.inc}
{$I relations.inc}

procedure select_low(var r: relation; variable: integer); extern 'P@RLLOW';
procedure select_next(var r: relation; variable: integer); extern 'P@RLSUCC';
procedure select_this(var r: relation; variable: integer); extern 'P@RLTHIS';
procedure select_high(var r: relation; variable: integer); extern 'P@RLHIGH';
procedure select_prior(var r: relation; variable: integer); extern 'P@RLPRED';

procedure deliver(var r: relation; element, variable: integer);
begin
  r.at_end := element = 0;
  if (element <> 0) and (element <> variable) then
    move(element, variable, r.its_shape^.element_length)
end;

procedure select_low(var r: relation; variable: integer);
begin
  deliver(r, outermost(r, left), variable)
end;

procedure select_next(var r: relation; variable: integer);
begin
  deliver(r, neighbour(r, variable, right), variable)
end;

procedure select_this(var r: relation; variable: integer);
begin
  deliver(r, find(r, variable), variable)
end;

procedure select_high(var r: relation; variable: integer);
begin
  deliver(r, outermost(r, right), variable)
end;

procedure select_prior(var r: relation; variable: integer);
begin
  deliver(r, neighbour(r, variable, left), variable)
end;
