"""Files and text: detection, imports, readers, writers, Manchester and DL notation."""
