(* Lines keep their order when an external routine prints through a DCB of its own. *)
(* p8000: with both-print.asm *)
program both(output);
procedure say(word: alfa); fortran;
begin
  writeln('one');
  say('two     ');
  writeln('three');
  write('fi');
  say('four    ');
  writeln('ve')
end.
