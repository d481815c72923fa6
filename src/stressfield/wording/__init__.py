"""The sentences for what the reader reports. They are below the reader, since its errors are raised as text."""
