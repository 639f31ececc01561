"""The Streamlit app's parts, the pyvis drawing and the player."""
