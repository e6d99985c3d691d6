"""RINEX 2, 3 and 4, plain or in Hatanaka's compact form, however packed or joined."""
