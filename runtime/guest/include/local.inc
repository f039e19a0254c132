{ Local files, as chains of pages in one scratch data set. They are linked in with reset and
  rewrite, which refer to rewind_local. }

const
  page_length = 1024;

type
  { Pieces follow, each after a halfword of 4 * length + ord(ending). }
  page_header = record
    next_page: integer;
    { The offset after the last piece. }
    used: integer;
    { The file whose page_at points here. }
    user: file_pointer
  end;
  page_pointer = ^page_header;

procedure rewind_local(var f: file_variable); extern 'P@LREWND';
{ Prepares to write behind what is there. }
procedure wind_local(var f: file_variable); extern 'P@LWIND';
procedure read_local_piece(var f: file_variable); weak 'P@LNEXT';
procedure begin_local_piece(var f: file_variable); weak 'P@LBEGIN';
procedure end_local_piece(var f: file_variable; ending: piece_ending); weak 'P@LEND';
{ Lets go of the current page, in a way that reading or writing can resume from. }
procedure set_aside(var f: file_variable); weak 'P@LASIDE';
procedure discard_pages(var f: file_variable); weak 'P@LDROP';

{ Brings a page into storage. That may set any file aside. }
function fetch_page(number: integer; to_change: boolean): page_pointer; extern 'P@LFETCH';
function new_page: integer; extern 'P@LNEW';
procedure free_pages(first, last: integer); extern 'P@LFREE';
procedure close_local_store; weak 'P@LSTOP';
