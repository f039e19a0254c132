{ The end of file variables: at that of a block, by a goto, or with their storage. }
program fileends;

{$I anchor.inc}
{$I files.inc}
{$I local.inc}

procedure close_file(var f: file_variable);
begin
  if f.mode <> unopened then stop_using(f);
  if f.first_page <> 0 then discard_pages(f);
  if f.newer = nil then newest_file := f.older else f.newer^.older := f.older;
  if f.older <> nil then f.older^.newer := f.newer
end;

procedure close_files_in(low, high: integer);
var
  f: file_pointer;
begin
  f := newest_file;
  while f <> nil do
  begin
    if (integer(f) >= low) and (integer(f) < high) then close_file(f^);
    f := f^.older
  end
end;
