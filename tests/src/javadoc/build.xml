<?xml version="1.0" encoding="UTF-8"?>
<!-- The Javadoc of the promised API. The doclet knows no annotation of ours, so it reads a copy of the source in which
     each @Internal is a @hidden tag, and is given only the public types without one. -->
<project name="javadoc" default="javadoc">
  <target name="javadoc">
    <property name="sources" location="${root}/target/javadoc-sources"/>
    <property name="pages" location="${root}/target/javadoc"/>
    <delete dir="${sources}"/>
    <delete dir="${pages}"/>
    <copy todir="${sources}" encoding="UTF-8">
      <fileset dir="${root}/shared-core/src/main/java"/>
      <fileset dir="${root}/plugin-fiji/src/main/java"/>
      <fileset dir="${root}/plugin-mm/src/main/java"/>
      <filterchain>
        <replaceregex pattern="^( *)@Internal\b" replace="\1/** @hidden */ @Internal"/>
      </filterchain>
    </copy>
    <javadoc destdir="${pages}" classpath="${libraries}" overview="overview.html"
             windowtitle="ActiveStim ${version}" doctitle="ActiveStim ${version}" encoding="UTF-8" docencoding="UTF-8"
             useexternalfile="true" failonerror="true" additionalparam="-quiet -notimestamp -Xdoclint:all,-missing">
      <!-- As an attribute, it would make Ant document every package. -->
      <arg value="-sourcepath"/>
      <arg file="${sources}"/>
      <fileset dir="${sources}" includes="org/activestim/**/*.java">
        <containsregexp expression="^public "/>
        <not><containsregexp expression="^/\*\* @hidden"/></not>
      </fileset>
    </javadoc>
  </target>
</project>
