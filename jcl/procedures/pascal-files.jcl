//* INPUT and OUTPUT are the names that the standard files have on TK4-.
//LOCAL    DD  UNIT=SYSDA
//SYSIN    DD  DDNAME=INPUT
//SYSPRINT DD  DDNAME=OUTPUT
//OUTPUT   DD  SYSOUT=A
//FT03F001 DD  SYSOUT=A
//FT06F001 DD  SYSOUT=A
//* The scratch file that Stanford Pascal programs expect.
//QRR      DD  UNIT=SYSDA
