# Open country, woods and surface models.
load helpers

@test "the median loss is P.1812's on rolling profiles: raised, sloping, and with sea" {
    not_sanitized
    check country rolling
}
@test "level ground in the Fresnel zone is charged, and a flat Earth is owned up to" { check country level; }
@test "a wood is a knife edge that lets some power through" { check country canopy; }
@test "the reference of --trust has the phone's height, and fades out past its range" { check country trust; }
@test "a surface model gives roofs and trees, on any datum" { check country surface; }
@test "--outdoors moves receivers to the nearest street, and --profile draws a link" { check country outdoors; }
