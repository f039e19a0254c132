{ The steps in which a data set is opened. }

{ One with a closed DCB. }
function new_data_set(var f: file_variable): data_set_pointer; extern 'P@DNEW';
{ With a JFCB, an OPEN that fails leaves the DCB closed and does not abend. }
procedure open_dcb(var ds: data_set; option: integer; with_jfcb: boolean); extern 'P@OPEN';
{ Makes the data set the file's and returns 0, or gives it up and returns a complaint. }
function connect(var f: file_variable; ds: data_set_pointer): literal; extern 'P@DJOIN';
