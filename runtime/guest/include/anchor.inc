{ The anchor: the library's own variables, in front of the program's. They must end before
  offset 320, where the variables input and output lie. linkage.cpy mirrors those up to area_end. }

const
  anchor_length = 512;
  undefined_byte = 16#7F;
  undefined_word = 16#7F7F7F7F;
  address_bits = 16#FFFFFF;
  ebcdic_blank = 16#40;
  { The stack limit lies this far above the heap. }
  stack_margin = 2048;

type
  { A member of the sets in dialects.inc, which the compiler writes from its table of dialects. }
  dialect_number = 0..63;
  timer_state = (timer_off, timer_running, timer_expired);
  stage_name = (running, reporting, finishing, giving_up);

  { What the compiler says of a main program. }
  descriptor = record
    version, main_routine, global_length: integer;
    its_dialect: dialect_number;
    code_tables: integer;
    input_kind, output_kind: integer
  end;

var
  stack_limit: integer;
  heap_top, heap_end, heap_start: integer;
  steps: integer;
  program_mask: integer;
  { The call of a FORTRAN or assembler routine; foreign_frame is 0 when there is none.
    In the FORTRAN library's anchor: an address in the main program, the save area that it was
    given, and the save area of the library's caller. }
  foreign_entry, foreign_list: integer;
  foreign_name: literal;
  foreign_frame: integer;
  save_area: integer;
  stack_top: integer;
  { Where the main routine returns to, and so where a traceback ends. }
  main_return: integer;
  { The address of IBCOM#, or 0. }
  fortran_library: integer;
  { The time limit, in timer units. }
  interval: integer;
  timer: timer_state;
  { Holds back the time limit while output is between two records. }
  busy: boolean;
  area_end: integer;

  main_program: ^descriptor;
  dialect: dialect_number;
  stage: stage_name;
  return_code: integer;

  { Tables between EBCDIC and the program's character set; 0 if that is EBCDIC too. }
  to_program, to_ebcdic: integer;
  { In the program's character set. }
  blank_code, zero_code: integer;

  { From the PARM. }
  inner_frames, outer_frames: integer;
  output_line_limit: integer;
  wants_summary: boolean;
  { The library, not the program, writes the carriage control of each line. }
  supplies_control: boolean;
  { The part of it that getparm gives. }
  own_parm, own_parm_length: integer;

  { Storage left to the system, from which buffers come. }
  reserve: integer;
  heap_peak: integer;
  { The list heads for disposed storage; whether they hold any; the last key given to a pointer. }
  free_lists: integer;
  has_free_blocks: boolean;
  last_key: integer;
  { The state of local files, or 0 before their first use. }
  local_store: integer;
  { The top of the stack of claims on relations, or 0. }
  newest_claim: integer;
  { How much relations have freed since they last had the free blocks merged. }
  freed_by_relations: integer;
