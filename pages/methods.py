"""Methods: each formula, its source, and where lampcore departs from a paper."""

import streamlit as st

from lampcore.ui.method_topics import TOPIC, topic_text
from lampcore.ui.page import page

with page("methods", [TOPIC]) as view:
    with st.sidebar:
        topic = view.radio(TOPIC)
    with st.container(width=900):
        # The title of the document becomes a section of the page.
        st.markdown(f"\n{topic_text(topic)}".replace("\n#", "\n##"))
