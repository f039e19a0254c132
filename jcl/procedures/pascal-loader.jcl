//* Links the deck that step &FROM wrote to &DECK, and runs it.
//GO       EXEC PGM=LOADER,REGION=&GOREG,PARM='/&GOPARM',
//             COND=(4,LT,&FROM)
