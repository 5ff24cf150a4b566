const HUGE = 0x1_0000_0000_0000_0000  //~ too wide for a register | 64 bits
