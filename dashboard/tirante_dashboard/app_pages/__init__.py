"""One file a page. The name `pages` would switch on Streamlit's own page discovery."""
