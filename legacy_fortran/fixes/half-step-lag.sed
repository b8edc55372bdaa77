# The sixth power at this step alone.
2480s,/(.*,/(UX5*UX),
