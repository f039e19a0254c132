* A misspelt external name fails the link, which suggests the right one.
* p8000: with statements-seven.asm
* p8000: status 12
* p8000: stderr SEVN is not defined; it is used by
* p8000: stderr unresolved.asm:8:
* p8000: stderr the nearest name is SEVEN
MAIN     CSECT
         DC    V(SEVN)
         END
