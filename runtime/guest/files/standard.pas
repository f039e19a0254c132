{ The files input and output of a Pascal program. }
program stdfiles;

{$I anchor.inc}
{$I files.inc}
{$I datasets.inc}

type
  standard_description = packed record
    component_length, kind: integer;
    name_length: 0..255;
    name: packed array [1..6] of char
  end;

const
  input_description = (# 4, 3, 5, 'INPUT ' #): standard_description;
  output_description = (# 4, 3, 6, 'OUTPUT' #): standard_description;

{ Input is opened when the program first looks at it. }
procedure start_standard_files(input_kind, output_kind: integer);
begin
  declare_file(standard_output^, description_pointer(address(output_description)));
  standard_output^.is_segmented := bitand(output_kind, segmented_kind) <> 0;
  standard_output^.lines_left := output_line_limit;
  standard_output^.mode := writing;
  declare_file(standard_input^, description_pointer(address(input_description)));
  standard_input^.is_segmented := bitand(input_kind, segmented_kind) <> 0;
  start_reading(standard_input^, input_kind);
  open_data_set(standard_output^)
end;
