<scene version="3.0.0">
    <!-- Two rows of two houses on a street along x. -->
    <default name="half_height" value="9"/>
    <bsdf type="itu-radio-material" id="walls">
        <string name="type" value="brick"/>
        <float name="thickness" value="0.25"/>
    </bsdf>
    <bsdf type="radio-material" id="tarmac">
        <float name="relative_permittivity" value="4.5"/>
        <float name="conductivity" value="0.02"/>
    </bsdf>
    <shape type="rectangle" id="ground">
        <transform name="to_world">
            <scale x="60" y="40" z="1"/>
        </transform>
        <ref id="tarmac"/>
    </shape>
    <shape type="shapegroup" id="row">
        <shape type="cube">
            <transform name="to_world">
                <scale x="18" y="6" z="$half_height"/>
                <translate x="-20" y="14" z="$half_height"/>
            </transform>
            <ref id="walls"/>
        </shape>
        <shape type="cube">
            <transform name="to_world">
                <matrix value="15 0 0 20  0 6 0 15  0 0 12 12  0 0 0 1"/>
            </transform>
            <ref id="walls"/>
        </shape>
    </shape>
    <shape type="instance">
        <ref id="row"/>
    </shape>
    <shape type="instance">
        <ref id="row"/>
        <transform name="to_world">
            <rotate z="1" angle="180"/>
        </transform>
    </shape>
</scene>
