* Lets a program go on after an arithmetic interruption, if it can ask
* about one with OVERFL or DVCHK, or has allowed it with ERRSET.
         COPY  LINKAGE
P@FMEND  CSECT
         WXTRN P@FOVER,P@FDIVID   the indicators
PIE_CODE EQU   7
PIE_LENGTH EQU 8                  with the program mask
PIE_ADDRESS EQU 9
FIXED_OVERFLOW EQU X'08'          in the mask: Pascal is running
FIXED_DIVIDE EQU 9
OVERFLOW EQU   12
UNDERFLOW EQU  13
REAL_DIVIDE EQU 15
FIRST_ERROR EQU 207
OVERFLOW_ERROR EQU 207
DIVIDE_ERROR EQU 209
LAST_ERROR EQU 301
UNLIMITED EQU  255
SHORT    EQU   X'10'              in an operation code
*
* The head of the SPIE exit, with the exit's registers and register 2
* as the base. Register 0 tells where the exit goes on.
         USING P@FMEND,R2
         TM    PIE_LENGTH(R1),FIXED_OVERFLOW
         BO    DECLINE
         STM   R3,R6,KEPT
         CLI   PIE_CODE(R1),UNDERFLOW
         BE    UNDERFLOWED
         CLI   PIE_CODE(R1),OVERFLOW
         BE    OVERFLOWED
         CLI   PIE_CODE(R1),FIXED_DIVIDE
         BE    DIVIDED
         CLI   PIE_CODE(R1),REAL_DIVIDE
         BE    DIVIDED
FATAL    LM    R3,R6,KEPT
DECLINE  LR    R2,R0
         BR    R2
*
UNDERFLOWED ICM R3,B'1111',=A(P@FOVER)
         BZ    FATAL
         MVI   0(R3),3
         BAL   R6,FETCH
         XC    RESULT,RESULT
         B     REPLACE
OVERFLOWED L   R3,=A(P@FOVER)
         LA    R4,OVERFLOW_ERROR
         BAL   R6,NOTE
         BAL   R6,FETCH
         OC    RESULT,=X'7FFFFFFFFFFFFFFF'
REPLACE  TM    0(R4),SHORT
         BO    REPLACE_SHORT
         EX    R5,LOAD_LONG
         B     MENDED
REPLACE_SHORT EX R5,LOAD_SHORT
MENDED   LM    R3,R6,KEPT
         BR    R14
DIVIDED  L     R3,=A(P@FDIVID)
         LA    R4,DIVIDE_ERROR
         BAL   R6,NOTE
         B     MENDED             the dividend stays as it was
*
* Sets the indicator at register 3. Without one, returns only if the
* error in register 4 may be passed over.
NOTE     LTR   R3,R3
         BZ    COUNT
         MVI   0(R3),1
         BR    R6
COUNT    STM   R14,R2,KEPT_TOO
         LR    R1,R4
         LA    R15,P@FLET
         LR    R5,R2
         BALR  R14,R15
         LTR   R1,R1
         LM    R14,R2,KEPT_TOO-P@FMEND(R5)
         BNZR  R6
         B     FATAL
*
* Finds the instruction (register 4) and its first operand: the field
* (register 5) and the value (RESULT).
FETCH    SR    R5,R5
         IC    R5,PIE_LENGTH(,R1)
         SRL   R5,6
         SR    R4,R4
         ICM   R4,B'0111',PIE_ADDRESS(R1)
         SR    R4,R5
         SR    R4,R5
         IC    R5,1(,R4)
         N     R5,=X'00000060'
         EX    R5,STORE
         BR    R6
STORE    STD   0,RESULT
LOAD_LONG LD   0,RESULT
LOAD_SHORT LE  0,RESULT
         DROP  R2
*
* IS_ALLOWED(error number): uses up one such error, if any is left.
P@FLET   ROUTINE
         LR    R2,R1
         A     R2,=A(ALLOWED-FIRST_ERROR)
         SR    R1,R1
         ICM   R1,B'0001',0(R2)
         BZR   R14
         BCTR  R1,0
         CLI   0(R2),UNLIMITED
         BE    GRANTED
         STC   R1,0(,R2)
GRANTED  LA    R1,1
         BR    R14
*
* ALLOWANCE(error number): the address of its byte in ALLOWED.
P@FALLOW ROUTINE
         A     R1,=A(ALLOWED-FIRST_ERROR)
         BR    R14
*
         LTORG
RESULT   DS    D
KEPT     DS    4F
KEPT_TOO DS    5F
* For each of IBM's error numbers, how often it may yet be passed over.
ALLOWED  DC    (LAST_ERROR-FIRST_ERROR+1)X'00'
         END
