"""The referee: weighs the models' votes and the word list's evidence at each gap."""
