"""Drive the Import page and the Record tab as a user would."""

from tests.pages.kit import run


def control(controls, label):
    (found,) = [one for one in controls if one.label == label]
    return found


def enter(app, label, value):
    """Set the one control outside the sidebar that has this label."""
    main = app.main
    kinds = (main.text_input, main.text_area, main.number_input, main.selectbox, main.radio, main.checkbox, main.toggle)
    controls = [one for kind in (*kinds, main.date_input, main.button_group) for one in kind]
    return run(control(controls, label).set_value(value))


def upload(app, *files):
    """Each file is its name and its bytes."""
    return run(app.file_uploader[0].set_value([(name, content, "text/csv") for name, content in files]))


def press(app, label):
    return run(control(app.main.button, label).click())


def save(app, label="Save", name="Ada"):
    for box in app.main.text_input:
        if box.label == "Your name":
            box.set_value(name)
    return press(app, label)
