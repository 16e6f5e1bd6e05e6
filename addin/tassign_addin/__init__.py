"""The Excel add-in: ribbon buttons, worksheet functions and the installer."""
