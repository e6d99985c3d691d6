"""A point's photographs."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from typing import Annotated

from aiohttp import web

from field_unit.controller.handheld.keys import Text
from field_unit.documents.points import PointDocument, point_document
from field_unit.job.photos import PhotoFile, add_photos, read_photo, remove_photo
from field_unit.operations.photos import thumbnail
from field_unit.survey.photos import MAX_PHOTO_BYTES, SUFFIXES, media_type_of, require_photo_sized
from field_unit.web.requests import Call, Upload
from field_unit.web.routes.points import PointName
from field_unit.web.routing import Media, Routes

routes = Routes()

_Picture = Annotated[web.Response, Media("image/*")]
_DECODING = ThreadPoolExecutor(1)  # one at a time, for a Pi's memory


class NewPhoto(PointName):
    """The point, and what the photograph is called in a refusal."""

    file: Text = "photo"


class PhotoName(PointName):
    """A point, and the digest of one of its photographs."""

    digest: Text


class PhotoView(PhotoName):
    """`small` asks for a thumbnail. One that the unit cannot decode comes whole."""

    small: bool = False


@routes.post("/api/jobs/{job}/point/photo", "Add a photograph to a point")
async def add(call: Call, query: NewPhoto, upload: Upload) -> PointDocument:
    require_photo_sized(upload.announced_bytes, query.file)
    async with upload.saved(query.file, MAX_PHOTO_BYTES) as path:
        point = await call.in_job(
            lambda job: add_photos(job, query.name, [PhotoFile(query.file, path.read_bytes())])
        )
    return point_document(point)


@routes.get("/api/jobs/{job}/point/photo", "Give a photograph of a point")
async def show(call: Call, query: PhotoView) -> _Picture:
    photo, content = await call.in_job(lambda job: read_photo(job, query.name, query.digest))
    kind = media_type_of(content, photo.digest)
    loop = asyncio.get_running_loop()
    if query.small and (small := await loop.run_in_executor(_DECODING, thumbnail, content)):
        content, kind = small, "image/jpeg"
    headers = {
        "Content-Disposition": f'inline; filename="{photo.digest[:12]}{SUFFIXES[kind]}"',
        "Cache-Control": "private, max-age=31536000, immutable",  # its address holds its digest
    }
    return web.Response(body=content, content_type=kind, headers=headers)


@routes.post("/api/jobs/{job}/point/photo/remove", "Take a photograph off a point")
async def remove(call: Call, body: PhotoName) -> PointDocument:
    return point_document(await call.in_job(lambda job: remove_photo(job, body.name, body.digest)))
