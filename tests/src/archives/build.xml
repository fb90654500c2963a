<?xml version="1.0" encoding="UTF-8"?>
<!-- The archives that users unzip, and the files of a Fiji update site. tests/pom.xml gathers the libraries and gives the properties. -->
<project name="archives" default="archives" xmlns:if="ant:if">
  <property name="archives" location="${root}/target/archives"/>
  <property name="site" location="${root}/target/update-site"/>
  <property name="licenses" location="${bundled}/../licenses"/>

  <macrodef name="archive">
    <attribute name="host"/>
    <attribute name="system"/>
    <attribute name="platform"/>
    <attribute name="plugin" default="plugin-fiji/target/ActiveStim_Fiji.jar"/>
    <attribute name="pluginFolder"/>
    <attribute name="libraryFolder"/>
    <attribute name="manualFolder" default="ActiveStim/"/>
    <element name="more" implicit="true" optional="true"/>
    <sequential>
      <!-- Nearly every byte is in a jar, and so compressed already. -->
      <zip destfile="${archives}/ActiveStim-${version}-@{host}-@{system}.zip" compress="false" encoding="UTF-8">
        <zipfileset file="${root}/@{plugin}" prefix="@{pluginFolder}"/>
        <zipfileset file="${bundled}/javacpp.jar" fullpath="@{libraryFolder}/javacpp-${javacpp.version}.jar"/>
        <zipfileset file="${bundled}/javacpp-@{platform}.jar"
                    fullpath="@{libraryFolder}/javacpp-${javacpp.version}-@{platform}.jar"/>
        <zipfileset file="${bundled}/openblas.jar" fullpath="@{libraryFolder}/openblas-${openblas.version}.jar"/>
        <zipfileset file="${bundled}/openblas-@{platform}.jar"
                    fullpath="@{libraryFolder}/openblas-${openblas.version}-@{platform}.jar"/>
        <zipfileset dir="${root}" includes="README.md CONTRIBUTING.md LICENSE CITATION.cff docs/** macros/**" excludes="**/*.sh"
                    prefix="@{manualFolder}"/>
        <zipfileset dir="${root}" includes="macros/**/*.sh" prefix="@{manualFolder}" filemode="755"/>
        <zipfileset dir="${licenses}" prefix="@{manualFolder}licenses"/>
        <more/>
      </zip>
    </sequential>
  </macrodef>

  <macrodef name="system">
    <attribute name="name"/>
    <attribute name="platform"/>
    <attribute name="siteFolder"/>
    <attribute name="inEveryRelease" default="true"/>
    <sequential>
      <condition property="wanted.@{platform}">
        <or>
          <equals arg1="@{platform}" arg2="${native.platform}"/>
          <and><istrue value="${all.systems}"/><istrue value="@{inEveryRelease}"/></and>
        </or>
      </condition>
      <archive if:set="wanted.@{platform}" host="Fiji" system="@{name}" platform="@{platform}"
               pluginFolder="plugins" libraryFolder="jars"/>
      <!-- Older Micro-Managers hide a jar in mmplugins from its neighbours, so OpenBLAS goes with the host's own. -->
      <archive if:set="wanted.@{platform}" host="Micro-Manager" system="@{name}" platform="@{platform}"
               plugin="plugin-mm/target/ActiveStim_MM.jar" pluginFolder="mmplugins"
               libraryFolder="plugins/Micro-Manager"/>
      <archive if:set="wanted.@{platform}" host="Shell" system="@{name}" platform="@{platform}"
               pluginFolder="lib" libraryFolder="lib" manualFolder="">
        <!-- What Fiji would provide. -->
        <zipfileset dir="${root}/plugin-fiji/target/lib" includes="ij.jar scijava-common.jar" prefix="lib"/>
        <zipfileset file="${root}/activestim" filemode="755"/>
        <zipfileset file="${root}/activestim.cmd"/>
      </archive>
      <!-- Fiji's updater sends each computer only the folder of its own system. -->
      <copy if:set="wanted.@{platform}" file="${bundled}/javacpp-@{platform}.jar"
            tofile="${site}/jars/@{siteFolder}/javacpp-${javacpp.version}-@{platform}.jar"/>
      <copy if:set="wanted.@{platform}" file="${bundled}/openblas-@{platform}.jar"
            tofile="${site}/jars/@{siteFolder}/openblas-${openblas.version}-@{platform}.jar"/>
    </sequential>
  </macrodef>

  <!-- The libraries' own texts where their jars hold them, and our copies for the rest. -->
  <target name="licenses">
    <delete dir="${licenses}"/>
    <copy todir="${licenses}"><fileset dir="${root}/tests/src/archives/licenses"/></copy>
    <macrodef name="texts">
      <attribute name="of"/>
      <sequential>
        <unzip src="${bundled}/@{of}.jar" dest="${licenses}/@{of}">
          <patternset includes="**/LICENSE* **/NOTICE*"/>
          <flattenmapper/>
        </unzip>
      </sequential>
    </macrodef>
    <texts of="commons-codec"/>
    <texts of="commons-compress"/>
    <texts of="commons-csv"/>
    <texts of="commons-lang3"/>
    <texts of="commons-io"/>
    <texts of="commons-math3"/>
    <copy file="${licenses}/commons-io/LICENSE.txt" tofile="${licenses}/Apache-2.0.txt"/>
  </target>

  <target name="archives" depends="licenses">
    <!-- An archive from an earlier build must not pass for part of this one. -->
    <delete dir="${archives}"/>
    <delete dir="${site}"/>
    <mkdir dir="${archives}"/>
    <copy file="${root}/plugin-fiji/target/ActiveStim_Fiji.jar" todir="${site}/plugins"/>
    <copy file="${bundled}/javacpp.jar" tofile="${site}/jars/javacpp-${javacpp.version}.jar"/>
    <copy file="${bundled}/openblas.jar" tofile="${site}/jars/openblas-${openblas.version}.jar"/>
    <!-- The updater carries only certain folders, and in macros only certain endings. -->
    <copy todir="${site}/macros/ActiveStim"><fileset dir="${root}/macros" includes="**/*.ijm"/></copy>
    <copy todir="${site}/lib/ActiveStim"><fileset dir="${root}" includes="README.md CONTRIBUTING.md LICENSE CITATION.cff docs/**"/></copy>
    <copy todir="${site}/lib/ActiveStim/licenses"><fileset dir="${licenses}"/></copy>
    <system name="Windows" platform="windows-x86_64" siteFolder="win64"/>
    <system name="macOS-Intel" platform="macosx-x86_64" siteFolder="macosx"/>
    <system name="macOS-AppleSilicon" platform="macosx-arm64" siteFolder="macos-arm64"/>
    <system name="Linux" platform="linux-x86_64" siteFolder="linux64"/>
    <system name="Linux-ARM" platform="linux-arm64" siteFolder="linux-arm64" inEveryRelease="false"/>
  </target>
</project>
