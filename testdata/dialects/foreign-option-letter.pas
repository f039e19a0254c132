{ A letter that only another dialect has is wrong usage. }
{ p8000: flags --option X+ }
{ p8000: status 2 }
{ p8000: stderr pascal8000 has no option X }
program nothing;
begin end.
