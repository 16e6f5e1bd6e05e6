"""Who teaches what: one model under the tutorials, instructors and load vocabularies."""
