"""Everything that Excel, the command line and Python share: cells -> problem -> plan -> audit -> cells."""
