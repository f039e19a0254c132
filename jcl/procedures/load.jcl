//SYSLIB   DD  DSN=SYS1.FORTLIB,DISP=SHR
//SYSLIN   DD  DSN=*.&FROM..&DECK,DISP=SHR
//SYSLOUT  DD  SYSOUT=A
//* The deck is deleted only if it is the procedure's own.
//USED     DD  DSN=&TEMP,DISP=(MOD,DELETE)
