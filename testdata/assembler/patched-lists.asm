* Programs change a macro's in-line list at a fixed distance from its
* name, wherever the call happens to fall in a word.
* p8000: stderr TOTAL 12 END
* p8000: stderr TOTAL 34 END
PATCH    CSECT
         SAVE  (14,12)
         LR    12,15
         USING PATCH,12
         MVC   FIRST+14(2),=C'12'
         MVC   SECOND+14(2),=C'34'
         CNOP  0,4
FIRST    WTO   'TOTAL .. END'
         CNOP  2,4
SECOND   WTO   'TOTAL .. END',ROUTCDE=11
         RETURN (14,12),RC=0
         END
