from lsp.editor import ONE_SERVER
from support import ENGLISH

pytestmark = ONE_SERVER
TESTS = 'test "kim sees cats near kim near cats" parses 2\ntest "cats sleeps"\n'


async def preview(editor, uri, context, **more):
    at = editor.at(uri, context)
    params = {"textDocument": {"uri": uri}, "position": {"line": at.line, "character": at.character}, **more}
    return await editor.client.protocol.send_request_async("headcorner/preview", params)


async def test_each_analysis_of_the_test_at_the_cursor(editor):
    uri = editor.open("g.hcg", ENGLISH + TESTS)
    first, second = [await preview(editor, uri, "par¦ses", index=index) for index in (0, 1)]
    assert (first.summary, first.outcome, first.hasNext, second.hasNext) == (
        "2 analyses",
        "passed",
        True,
        False,
    )
    assert first.picture.svg != second.picture.svg
    assert first.picture.nodes[0].origins[0].location.range.start.line == 2
    assert await preview(editor, uri, "sta¦rt") is None


async def test_a_failure_has_its_explanation_and_its_phrases(editor):
    uri = editor.open("g.hcg", ENGLISH + TESTS)
    view = await preview(editor, uri, "cats slee¦ps")
    assert (view.picture, view.explanation.code, len(view.phrases)) == (None, "feature-clash", 2)


async def test_any_sentence_can_be_tried_and_follows_an_edit(editor):
    uri = editor.open("g.hcg", ENGLISH)
    assert (await preview(editor, uri, "¦start", sentence="cats sleeps")).test == 'test *"cats sleeps"'
    editor.change(uri, ENGLISH + "word sleeps: VP\n")
    assert (
        await preview(editor, uri, "¦start", sentence="cats sleeps")
    ).test == 'test "cats sleeps" parses 1'
