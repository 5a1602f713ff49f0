"""Says what OpenUSD makes of the stage in each folder, and writes its layers again as crates."""
import json
import pathlib
import sys

from pxr import Sdf, Tf, Usd, UsdGeom, UsdShade


def facts(prim, transforms):
    tags = [spec.attributes["tag"].default for spec in prim.GetPrimStack() if "tag" in spec.attributes]
    link = prim.GetRelationship("link")
    material, _ = UsdShade.MaterialBindingAPI(prim).ComputeBoundMaterial("preview")
    return {
        "type": prim.GetTypeName(),
        "isDefined": prim.GetSpecifier() == Sdf.SpecifierDef,
        "tags": list(dict.fromkeys(tags)),
        "link": [str(path) for path in link.GetTargets()] if link else [],
        "x": round(transforms.GetLocalToWorldTransform(prim).ExtractTranslation()[0]),
        "material": str(material.GetPath()) if material else "",
    }


stages = {}
for folder in pathlib.Path(sys.argv[1]).iterdir():
    try:
        stage = Usd.Stage.Open(str(folder / "0.usd"))
    except Tf.ErrorException:
        # A few stages fail one of its own internal checks.
        continue
    transforms = UsdGeom.XformCache()
    prims = stage.Traverse(Usd.TraverseInstanceProxies(Usd.PrimIsActive))
    stages[folder.name] = {str(prim.GetPath()): facts(prim, transforms) for prim in prims if prim.GetPrimStack()}
    for file in list(folder.iterdir()):
        Sdf.Layer.FindOrOpen(str(file)).Export(str(file.with_suffix(".usdc")))
json.dump(stages, sys.stdout)
