(* More loops in one nest than the compiler analyses. Three of them go round twice. *)
(* p8000: stdout rounds 8 *)
program nest(output);
var
  i0, i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14, i15,
  i16, i17, i18, i19, i20, i21, i22, i23, i24, i25, i26, i27, i28, i29, i30, i31,
  i32, i33, i34, i35, i36, i37, i38, i39, i40, i41, i42, i43, i44, i45, i46, i47,
  i48, i49, i50, i51, i52, i53, i54, i55, i56, i57, i58, i59, i60, i61, i62, i63,
  i64, i65, i66, i67, i68, i69, i70, i71, i72, i73, i74, i75, i76, i77, i78, i79,
  rounds: integer;
begin
  rounds := 0;
  for i0 := 1 to 2 do for i1 := 1 to 1 do for i2 := 1 to 1 do for i3 := 1 to 1 do
  for i4 := 1 to 1 do for i5 := 1 to 1 do for i6 := 1 to 1 do for i7 := 1 to 1 do
  for i8 := 1 to 1 do for i9 := 1 to 1 do for i10 := 1 to 1 do for i11 := 1 to 1 do
  for i12 := 1 to 1 do for i13 := 1 to 1 do for i14 := 1 to 1 do for i15 := 1 to 2 do
  for i16 := 1 to 1 do for i17 := 1 to 1 do for i18 := 1 to 1 do for i19 := 1 to 1 do
  for i20 := 1 to 1 do for i21 := 1 to 1 do for i22 := 1 to 1 do for i23 := 1 to 1 do
  for i24 := 1 to 1 do for i25 := 1 to 1 do for i26 := 1 to 1 do for i27 := 1 to 1 do
  for i28 := 1 to 1 do for i29 := 1 to 1 do for i30 := 1 to 1 do for i31 := 1 to 1 do
  for i32 := 1 to 1 do for i33 := 1 to 1 do for i34 := 1 to 1 do for i35 := 1 to 1 do
  for i36 := 1 to 1 do for i37 := 1 to 1 do for i38 := 1 to 1 do for i39 := 1 to 1 do
  for i40 := 1 to 1 do for i41 := 1 to 1 do for i42 := 1 to 1 do for i43 := 1 to 1 do
  for i44 := 1 to 1 do for i45 := 1 to 1 do for i46 := 1 to 1 do for i47 := 1 to 1 do
  for i48 := 1 to 1 do for i49 := 1 to 1 do for i50 := 1 to 1 do for i51 := 1 to 1 do
  for i52 := 1 to 1 do for i53 := 1 to 1 do for i54 := 1 to 1 do for i55 := 1 to 1 do
  for i56 := 1 to 1 do for i57 := 1 to 1 do for i58 := 1 to 1 do for i59 := 1 to 1 do
  for i60 := 1 to 1 do for i61 := 1 to 1 do for i62 := 1 to 1 do for i63 := 1 to 1 do
  for i64 := 1 to 1 do for i65 := 1 to 1 do for i66 := 1 to 1 do for i67 := 1 to 1 do
  for i68 := 1 to 1 do for i69 := 1 to 1 do for i70 := 1 to 1 do for i71 := 1 to 1 do
  for i72 := 1 to 1 do for i73 := 1 to 1 do for i74 := 1 to 1 do for i75 := 1 to 1 do
  for i76 := 1 to 1 do for i77 := 1 to 1 do for i78 := 1 to 1 do for i79 := 1 to 2 do
    rounds := rounds + 1;
  writeln('rounds ', rounds:1)
end.
