"""Files of every supported format, and frames of other libraries, as pandas frames."""
