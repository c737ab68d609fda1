"""The sign-in screen, which stands in for every page until the visitor is known, and the way out again."""

from typing import Any

import streamlit as st

from lampcore.core.access import PASS_LIFETIME_S, Passwords, Role
from lampcore.core.errors import InputError
from lampcore.ui import cookies, markup, people, rights
from lampcore.ui.rights import PASS
from lampcore.ui.sign_in_setup import PASS_COOKIE, SignIn

_FOCUS = """
const timer = setInterval(() => {
  const box = document.querySelector(".st-key-sign-in input");
  if (box) { box.focus(); clearInterval(timer); }
}, 30);
"""
# Streamlit's login always comes back to the home page, so the tab keeps the link meanwhile.
_KEEP_LINK = """
if (location.search || !location.pathname.endsWith("/")) sessionStorage.setItem("lampcore_link", location.href);
"""
_RETURN_TO_LINK = """
const link = sessionStorage.getItem("lampcore_link");
sessionStorage.removeItem("lampcore_link");
if (link) location.replace(link);
"""


def admitted(sign_in: SignIn) -> bool:
    """Asked on every run, so that an expired pass or a sign-out in another tab takes effect at the next click.

    Under OIDC the provider admits a visitor, and the pass that they are then given opens their downloads.
    """
    if not sign_in.passwords and not rights.known_to_provider():
        return False
    if PASS not in st.session_state:
        brought = cookies.read(PASS_COOKIE)
        if sign_in.passes.role_of(brought):
            st.session_state[PASS] = brought
        elif not sign_in.passwords:
            st.session_state[PASS] = sign_in.passes.issue(Role.VIEWER)
    return sign_in.passes.role_of(st.session_state.get(PASS, "")) is not None


def remembering(sign_in: SignIn) -> str:
    """JavaScript for a visitor who is admitted: it gives the browser its pass."""
    script = cookies.writing(PASS_COOKIE, st.session_state[PASS], PASS_LIFETIME_S)
    return script if sign_in.passwords else script + _RETURN_TO_LINK


def screen(sign_in: SignIn) -> None:
    """It reads nothing from the database, and leaves the address as it is."""
    void = st.session_state.get(PASS) or cookies.read(PASS_COOKIE)
    cookies.run(
        cookies.deleting(PASS_COOKIE, void) + people.remembering() + (_FOCUS if sign_in.passwords else _KEEP_LINK)
    )
    with _card():
        if sign_in.passwords:
            _password_form(sign_in, sign_in.passwords)
        else:
            st.write("Sign in to see the lab's results.")
            st.button("Sign in with your company account", on_click=st.login, type="primary", width="stretch")


def refusal(reason: str) -> None:
    """In place of every page, while the server's sign-in is not set up properly."""
    with _card():
        st.error(markup.plain(f"The dashboard is closed. {reason}"), icon=":material/error:")


def account_menu(sign_in: SignIn) -> None:
    """At the end of the top bar."""
    name, writer = people.signed_in_name(), rights.may_write()
    label, icon = ("Account", ":material/person:") if writer else ("View only", ":material/visibility:")
    with st.container(key="account", width="content"), st.popover(label, icon=icon, type="tertiary"):
        password = "the lab's password" if writer else "the viewers' password"
        st.write(markup.plain(f"Signed in as {name}." if name else f"Signed in with {password}."))
        if not writer:
            st.write("You can look and download, but change nothing.")
        st.button("Sign out", icon=":material/logout:", on_click=_sign_out, args=(sign_in,))


def _card() -> Any:
    card = st.container(horizontal_alignment="center").container(width=400, border=True, key="sign-in")
    card.title("lampcore", anchor=False)
    return card


def _password_form(sign_in: SignIn, passwords: Passwords) -> None:
    with st.form("sign-in-form", border=False, clear_on_submit=True):
        typed = st.text_input("The lab's password", type="password", autocomplete="current-password")
        submitted = st.form_submit_button("Sign in", type="primary", width="stretch")
    if not submitted:
        return
    try:
        if not typed.strip():
            raise InputError("Type the password first.")
        with st.spinner("Checking…"):
            role = passwords.role_of(typed)
        if role is None:
            raise InputError("That password is wrong. Check Caps Lock and the keyboard's language.")
    except InputError as wrong:
        st.error(str(wrong), icon=":material/error:")
    else:
        st.session_state[PASS] = sign_in.passes.issue(role)
        st.rerun()


def _sign_out(sign_in: SignIn) -> None:
    sign_in.passes.withdraw(st.session_state[PASS])
    people.forget()
    if not sign_in.passwords:
        st.logout()
