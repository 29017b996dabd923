/* Built from js/ by `npm run build`. Do not edit. */
var Ge=Object.defineProperty;var T=(t,e)=>{for(var s in e)Ge(t,s,{get:e[s],enumerable:!0})};var Ht=globalThis,te=t=>t,ct=Ht.trustedTypes,ee=ct?ct.createPolicy("lit-html",{createHTML:t=>t}):void 0,Bt="$lit$",S=`lit$${Math.random().toFixed(9).slice(2)}$`,Lt="?"+S,Ye=`<${Lt}>`,V=document,nt=()=>V.createComment(""),ot=t=>t===null||typeof t!="object"&&typeof t!="function",Ot=Array.isArray,ae=t=>Ot(t)||typeof t?.[Symbol.iterator]=="function",Pt=`[ 	
\f\r]`,st=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,se=/-->/g,ne=/>/g,z=RegExp(`>|${Pt}(?:([^\\s"'>=/]+)(${Pt}*=${Pt}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),oe=/'/g,ie=/"/g,le=/^(?:script|style|textarea|title)$/i,It=t=>(e,...s)=>({_$litType$:t,strings:e,values:s}),a=It(1),gn=It(2),bn=It(3),x=Symbol.for("lit-noChange"),h=Symbol.for("lit-nothing"),re=new WeakMap,U=V.createTreeWalker(V,129);function ce(t,e){if(!Ot(t)||!t.hasOwnProperty("raw"))throw Error("invalid template strings array");return ee!==void 0?ee.createHTML(e):e}var pe=(t,e)=>{let s=t.length-1,n=[],o,i=e===2?"<svg>":e===3?"<math>":"",r=st;for(let l=0;l<s;l++){let c=t[l],u,d,p=-1,$=0;for(;$<c.length&&(r.lastIndex=$,d=r.exec(c),d!==null);)$=r.lastIndex,r===st?d[1]==="!--"?r=se:d[1]!==void 0?r=ne:d[2]!==void 0?(le.test(d[2])&&(o=RegExp("</"+d[2],"g")),r=z):d[3]!==void 0&&(r=z):r===z?d[0]===">"?(r=o??st,p=-1):d[1]===void 0?p=-2:(p=r.lastIndex-d[2].length,u=d[1],r=d[3]===void 0?z:d[3]==='"'?ie:oe):r===ie||r===oe?r=z:r===se||r===ne?r=st:(r=z,o=void 0);let m=r===z&&t[l+1].startsWith("/>")?" ":"";i+=r===st?c+Ye:p>=0?(n.push(u),c.slice(0,p)+Bt+c.slice(p)+S+m):c+S+(p===-2?l:m)}return[ce(t,i+(t[s]||"<?>")+(e===2?"</svg>":e===3?"</math>":"")),n]},it=class t{constructor({strings:e,_$litType$:s},n){let o;this.parts=[];let i=0,r=0,l=e.length-1,c=this.parts,[u,d]=pe(e,s);if(this.el=t.createElement(u,n),U.currentNode=this.el.content,s===2||s===3){let p=this.el.content.firstChild;p.replaceWith(...p.childNodes)}for(;(o=U.nextNode())!==null&&c.length<l;){if(o.nodeType===1){if(o.hasAttributes())for(let p of o.getAttributeNames())if(p.endsWith(Bt)){let $=d[r++],m=o.getAttribute(p).split(S),v=/([.?@])?(.*)/.exec($);c.push({type:1,index:i,name:v[2],strings:m,ctor:v[1]==="."?ut:v[1]==="?"?$t:v[1]==="@"?dt:D}),o.removeAttribute(p)}else p.startsWith(S)&&(c.push({type:6,index:i}),o.removeAttribute(p));if(le.test(o.tagName)){let p=o.textContent.split(S),$=p.length-1;if($>0){o.textContent=ct?ct.emptyScript:"";for(let m=0;m<$;m++)o.append(p[m],nt()),U.nextNode(),c.push({type:2,index:++i});o.append(p[$],nt())}}}else if(o.nodeType===8)if(o.data===Lt)c.push({type:2,index:i});else{let p=-1;for(;(p=o.data.indexOf(S,p+1))!==-1;)c.push({type:7,index:i}),p+=S.length-1}i++}}static createElement(e,s){let n=V.createElement("template");return n.innerHTML=e,n}};function j(t,e,s=t,n){if(e===x)return e;let o=n!==void 0?s._$Co?.[n]:s._$Cl,i=ot(e)?void 0:e._$litDirective$;return o?.constructor!==i&&(o?._$AO?.(!1),i===void 0?o=void 0:(o=new i(t),o._$AT(t,s,n)),n!==void 0?(s._$Co??=[])[n]=o:s._$Cl=o),o!==void 0&&(e=j(t,o._$AS(t,e.values),o,n)),e}var pt=class{constructor(e,s){this._$AV=[],this._$AN=void 0,this._$AD=e,this._$AM=s}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(e){let{el:{content:s},parts:n}=this._$AD,o=(e?.creationScope??V).importNode(s,!0);U.currentNode=o;let i=U.nextNode(),r=0,l=0,c=n[0];for(;c!==void 0;){if(r===c.index){let u;c.type===2?u=new Y(i,i.nextSibling,this,e):c.type===1?u=new c.ctor(i,c.name,c.strings,this,e):c.type===6&&(u=new ht(i,this,e)),this._$AV.push(u),c=n[++l]}r!==c?.index&&(i=U.nextNode(),r++)}return U.currentNode=V,o}p(e){let s=0;for(let n of this._$AV)n!==void 0&&(n.strings!==void 0?(n._$AI(e,n,s),s+=n.strings.length-2):n._$AI(e[s])),s++}},Y=class t{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(e,s,n,o){this.type=2,this._$AH=h,this._$AN=void 0,this._$AA=e,this._$AB=s,this._$AM=n,this.options=o,this._$Cv=o?.isConnected??!0}get parentNode(){let e=this._$AA.parentNode,s=this._$AM;return s!==void 0&&e?.nodeType===11&&(e=s.parentNode),e}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(e,s=this){e=j(this,e,s),ot(e)?e===h||e==null||e===""?(this._$AH!==h&&this._$AR(),this._$AH=h):e!==this._$AH&&e!==x&&this._(e):e._$litType$!==void 0?this.$(e):e.nodeType!==void 0?this.T(e):ae(e)?this.k(e):this._(e)}O(e){return this._$AA.parentNode.insertBefore(e,this._$AB)}T(e){this._$AH!==e&&(this._$AR(),this._$AH=this.O(e))}_(e){this._$AH!==h&&ot(this._$AH)?this._$AA.nextSibling.data=e:this.T(V.createTextNode(e)),this._$AH=e}$(e){let{values:s,_$litType$:n}=e,o=typeof n=="number"?this._$AC(e):(n.el===void 0&&(n.el=it.createElement(ce(n.h,n.h[0]),this.options)),n);if(this._$AH?._$AD===o)this._$AH.p(s);else{let i=new pt(o,this),r=i.u(this.options);i.p(s),this.T(r),this._$AH=i}}_$AC(e){let s=re.get(e.strings);return s===void 0&&re.set(e.strings,s=new it(e)),s}k(e){Ot(this._$AH)||(this._$AH=[],this._$AR());let s=this._$AH,n,o=0;for(let i of e)o===s.length?s.push(n=new t(this.O(nt()),this.O(nt()),this,this.options)):n=s[o],n._$AI(i),o++;o<s.length&&(this._$AR(n&&n._$AB.nextSibling,o),s.length=o)}_$AR(e=this._$AA.nextSibling,s){for(this._$AP?.(!1,!0,s);e!==this._$AB;){let n=te(e).nextSibling;te(e).remove(),e=n}}setConnected(e){this._$AM===void 0&&(this._$Cv=e,this._$AP?.(e))}},D=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(e,s,n,o,i){this.type=1,this._$AH=h,this._$AN=void 0,this.element=e,this.name=s,this._$AM=o,this.options=i,n.length>2||n[0]!==""||n[1]!==""?(this._$AH=Array(n.length-1).fill(new String),this.strings=n):this._$AH=h}_$AI(e,s=this,n,o){let i=this.strings,r=!1;if(i===void 0)e=j(this,e,s,0),r=!ot(e)||e!==this._$AH&&e!==x,r&&(this._$AH=e);else{let l=e,c,u;for(e=i[0],c=0;c<i.length-1;c++)u=j(this,l[n+c],s,c),u===x&&(u=this._$AH[c]),r||=!ot(u)||u!==this._$AH[c],u===h?e=h:e!==h&&(e+=(u??"")+i[c+1]),this._$AH[c]=u}r&&!o&&this.j(e)}j(e){e===h?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,e??"")}},ut=class extends D{constructor(){super(...arguments),this.type=3}j(e){this.element[this.name]=e===h?void 0:e}},$t=class extends D{constructor(){super(...arguments),this.type=4}j(e){this.element.toggleAttribute(this.name,!!e&&e!==h)}},dt=class extends D{constructor(e,s,n,o,i){super(e,s,n,o,i),this.type=5}_$AI(e,s=this){if((e=j(this,e,s,0)??h)===x)return;let n=this._$AH,o=e===h&&n!==h||e.capture!==n.capture||e.once!==n.once||e.passive!==n.passive,i=e!==h&&(n===h||o);o&&this.element.removeEventListener(this.name,this,n),i&&this.element.addEventListener(this.name,this,e),this._$AH=e}handleEvent(e){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,e):this._$AH.handleEvent(e)}},ht=class{constructor(e,s,n){this.element=e,this.type=6,this._$AN=void 0,this._$AM=s,this.options=n}get _$AU(){return this._$AM._$AU}_$AI(e){j(this,e)}},ue={M:Bt,P:S,A:Lt,C:1,L:pe,R:pt,D:ae,V:j,I:Y,H:D,N:$t,U:dt,B:ut,F:ht},Ke=Ht.litHtmlPolyfillSupport;Ke?.(it,Y),(Ht.litHtmlVersions??=[]).push("3.3.3");var $e=(t,e,s)=>{let n=s?.renderBefore??e,o=n._$litPart$;if(o===void 0){let i=s?.renderBefore??null;n._$litPart$=o=new Y(e.insertBefore(nt(),i),i,void 0,s??{})}return o._$AI(t),o};function de({view:t,after:e},{model:s,el:n,send:o},i=""){let r=["props","backdrop","help"].map($=>i+$),l=new Map,c=!1;function u(){c=!1;let[$,m,v]=r.map(b=>s.get(b));if(!Object.keys($).length)return;let g={props:$,backdrop:m,help:v,send:o,el:n,local:l,redraw:d};$e(t(g),n),e?.(g)}function d(){c||queueMicrotask(u),c=!0}n.addEventListener("focusin",$=>{A($).dataset.lmSuppressShortcuts="true"});for(let $ of r)s.on(`change:${$}`,d);let p=new ResizeObserver(()=>{l.set("resized",!0),d()});return e&&p.observe(n),u(),()=>p.disconnect()}function A(t){return t.target}function f(t){return`${(100*t).toFixed(2)}%`}var Ut={};T(Ut,{view:()=>as});var R={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},H=t=>(...e)=>({_$litDirective$:t,values:e}),M=class{constructor(e){}get _$AU(){return this._$AM._$AU}_$AT(e,s,n){this._$Ct=e,this._$AM=s,this._$Ci=n}_$AS(e,s){return this.update(e,s)}update(e,s){return this.render(...s)}};var Xe={},C=H(class extends M{constructor(){super(...arguments),this.ot=Xe}render(t,e){return e()}update(t,[e,s]){if(Array.isArray(e)){if(Array.isArray(this.ot)&&this.ot.length===e.length&&e.every((n,o)=>n===this.ot[o]))return x}else if(this.ot===e)return x;return this.ot=Array.isArray(e)?Array.from(e):e,this.render(e,s)}});var{I:Ze}=ue,he=t=>t;var ve=t=>t.strings===void 0,me=()=>document.createComment(""),K=(t,e,s)=>{let n=t._$AA.parentNode,o=e===void 0?t._$AB:e._$AA;if(s===void 0){let i=n.insertBefore(me(),o),r=n.insertBefore(me(),o);s=new Ze(i,r,t,t.options)}else{let i=s._$AB.nextSibling,r=s._$AM,l=r!==t;if(l){let c;s._$AQ?.(t),s._$AM=t,s._$AP!==void 0&&(c=t._$AU)!==r._$AU&&s._$AP(c)}if(i!==o||l){let c=s._$AA;for(;c!==i;){let u=he(c).nextSibling;he(n).insertBefore(c,o),c=u}}}return s},B=(t,e,s=t)=>(t._$AI(e,s),t),Je={},X=(t,e=Je)=>t._$AH=e,fe=t=>t._$AH,mt=t=>{t._$AR(),t._$AA.remove()};var ge=(t,e,s)=>{let n=new Map;for(let o=e;o<=s;o++)n.set(t[o],o);return n},vt=H(class extends M{constructor(t){if(super(t),t.type!==R.CHILD)throw Error("repeat() can only be used in text expressions")}dt(t,e,s){let n;s===void 0?s=e:e!==void 0&&(n=e);let o=[],i=[],r=0;for(let l of t)o[r]=n?n(l,r):r,i[r]=s(l,r),r++;return{values:i,keys:o}}render(t,e,s){return this.dt(t,e,s).values}update(t,[e,s,n]){let o=fe(t),{values:i,keys:r}=this.dt(e,s,n);if(!Array.isArray(o))return this.ut=r,i;let l=this.ut??=[],c=[],u,d,p=0,$=o.length-1,m=0,v=i.length-1;for(;p<=$&&m<=v;)if(o[p]===null)p++;else if(o[$]===null)$--;else if(l[p]===r[m])c[m]=B(o[p],i[m]),p++,m++;else if(l[$]===r[v])c[v]=B(o[$],i[v]),$--,v--;else if(l[p]===r[v])c[v]=B(o[p],i[v]),K(t,c[v+1],o[p]),p++,v--;else if(l[$]===r[m])c[m]=B(o[$],i[m]),K(t,o[p],o[$]),$--,m++;else if(u===void 0&&(u=ge(r,m,v),d=ge(l,p,$)),u.has(l[p]))if(u.has(l[$])){let g=d.get(r[m]),b=g!==void 0?o[g]:null;if(b===null){let w=K(t,o[p]);B(w,i[m]),c[m]=w}else c[m]=B(b,i[m]),K(t,o[p],b),o[g]=null;m++}else mt(o[$]),$--;else mt(o[p]),p++;for(;m<=v;){let g=K(t,c[v+1]);B(g,i[m]),c[m++]=g}for(;p<=$;){let g=o[p++];g!==null&&mt(g)}return this.ut=r,X(t,c),x}});var Qe={ArrowLeft:-1,ArrowDown:-1,ArrowRight:1,ArrowUp:1,PageDown:-5,PageUp:5,Home:-1e6,End:1e6};function F(){let t=null,e=!1;function s(){let n=t;t=null,e=n!==null,n&&(n(),setTimeout(s,30))}return{run(n){t=n,e||s()},cancel(){t=null}}}function W(t,e){let s=e.getBoundingClientRect();return{x:(t.clientX-s.left)/s.width,y:(s.bottom-t.clientY)/s.height}}var rt=t=>Math.min(1,Math.max(0,t));function Z(t,e,s=2){let n=t.currentTarget,o=n.closest(".sv-track");if(!o||t.button!==0)return;t.preventDefault(),n.focus({preventScroll:!0});let i=new AbortController,{signal:r}=i,l=F(),c=v=>{let{x:g,y:b}=W(v,o);return{x:rt(g),y:rt(b)}},u=c(t),d=null,p=t,$=v=>{if(v.clientX===p.clientX&&v.clientY===p.clientY)return;p=v;let g=Math.hypot(v.clientX-t.clientX,v.clientY-t.clientY);if(d===null&&g<s)return;let b=c(v);d=b,l.run(()=>e(u,b,!1))},m=()=>{i.abort(),l.cancel(),d!==null&&e(u,d,!0)};for(let v of["pointerrawupdate","pointermove"])window.addEventListener(v,$,{signal:r});window.addEventListener("pointerup",m,{signal:r}),window.addEventListener("pointercancel",m,{signal:r})}function ft(t,e,s){Z(t,(n,o,i)=>s(o[e],i))}function L(t,e){let s=Qe[t.key];s!==void 0&&(t.preventDefault(),t.stopPropagation(),e(s))}function gt({feature:t,label:e,side:s,position:n,exact:o,open:i},{along:r,style:l,send:c}){return a`<div
    class="sv-bound sv-bound-${r} sv-${s} ${i?"sv-open":""}"
    style=${l}
    role="slider"
    tabindex="0"
    aria-label="${e}, ${s} bound"
    aria-orientation=${r==="x"?"horizontal":"vertical"}
    aria-valuemin="0"
    aria-valuemax="100"
    aria-valuenow=${Math.round(100*n)}
    aria-valuetext=${o}
    title="${e}, ${s} bound: ${o}"
    @pointerdown=${u=>ft(u,r,(d,p)=>c("drag_bound",{feature:t,side:s,position:d,done:p}))}
    @keydown=${u=>L(u,d=>c("nudge_bound",{feature:t,side:s,steps:d}))}
  ></div>`}var O=H(class extends M{constructor(t){if(super(t),t.type!==R.PROPERTY&&t.type!==R.ATTRIBUTE&&t.type!==R.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!ve(t))throw Error("`live` bindings can only contain a single expression")}render(t){return t}update(t,[e]){if(e===x||e===h)return e;let s=t.element,n=t.name;if(t.type===R.PROPERTY){if(e===s[n])return x}else if(t.type===R.BOOLEAN_ATTRIBUTE){if(!!e===s.hasAttribute(n))return x}else if(t.type===R.ATTRIBUTE&&s.getAttribute(n)===e+"")return x;return X(t),e}});var ts={first:"M4 3v10M12 3 6 8l6 5z",back:"M10 3 5 8l5 5",play:"M5 3l8 5-8 5z",pause:"M5.5 3v10M10.5 3v10",forward:"M6 3l5 5-5 5",last:"M12 3v10M4 3l6 5-6 5z",stop:"M4 4h8v8H4z",undo:"M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",redo:"M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9",close:"M4 4l8 8M12 4l-8 8",ban:"M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM4.2 4.2l7.6 7.6",rename:"M3 13l.7-3L11 2.7 13.3 5 6 12.3z"};function _(t,e,s,{off:n=!1,pressed:o,hint:i=e}={}){return a`<button class="sv-icon" type="button" title=${i} aria-label=${e}
    aria-disabled=${n} aria-pressed=${o??h} @click=${()=>n||s()}
  ><svg viewBox="0 0 16 16" aria-hidden="true"><path d=${ts[t]} /></svg></button>`}function y(t,e,{off:s=!1,primary:n=!1,hint:o}={}){return a`<button class="sv-button ${n?"sv-primary":""}" type="button"
    title=${o??h} aria-disabled=${s} @click=${()=>s||e()}>${t}</button>`}function J(t,e){return t.map(({label:s,intent:n,details:o})=>y(s,()=>e(n,o)))}function N(t,e,s,n,{hint:o,name:i}={}){return a`<label class="sv-field" title=${o??h}>${t}
    <select aria-label=${i??t} @change=${r=>n(A(r).value)}>
      ${e.map(r=>a`<option value=${r.value} .selected=${O(r.value===s)}>${r.label}</option>`)}
    </select></label>`}function at(t,e,s,n){return a`<label class="sv-field" title=${n??h}><input type="checkbox" .checked=${e}
    @change=${o=>s(A(o).checked)}>${t}</label>`}function bt({name:t,value:e,hint:s,list:n},o){let i=r=>o(A(r).value);return a`<input class="sv-text" type="text" spellcheck="false" autocomplete="off"
    aria-label=${t} placeholder=${s??h} list=${n??h} .value=${e}
    @change=${i} @keydown=${r=>r.key==="Enter"&&i(r)}>`}function I(t,e,s){return a`<div class="sv-heading">
    <span class="sv-title" role="heading" aria-level="3">${t}</span>
    <div class="sv-controls">${s}</div>
    ${lt(t,e)}
  </div>`}function lt(t,e){let s=n=>n.currentTarget.removeAttribute("open");return a`<details class="sv-help" @focusout=${s}
    @keydown=${n=>n.key==="Escape"&&s(n)}>
    <summary aria-label="Explain: ${t}" title="What is this?">?</summary><p>${e}</p>
  </details>`}function yt(t,{head:e,rows:s}){return a`<div class="sv-table" tabindex="0" role="group" aria-label=${t}><table>
    <caption>${t}</caption>
    <thead><tr>${e.map(n=>a`<th scope="col">${n}</th>`)}</tr></thead>
    <tbody>${s.map(([n,...o])=>a`<tr><th scope="row">${n}</th>${o.map(i=>a`<td>${i}</td>`)}</tr>`)}</tbody>
  </table></div>`}function E({mark:t,colour:e}){return a`<span class="sv-badge" style="--sv-group: ${e}">${t}</span>`}function At(t,e){return a`<progress aria-label=${t} max="1" .value=${e}></progress>`}function P(t,e,{local:s,redraw:n}){let o=s.get("popover")===t,i=u=>{u?s.set("popover",t):s.get("popover")===t&&s.delete("popover"),n()},r=u=>u.currentTarget;return a`<span class="sv-menu" tabindex="-1" @focusout=${u=>r(u).contains(u.relatedTarget)||i(!1)} @keydown=${u=>{u.key!=="Escape"||!o||(u.stopPropagation(),r(u).querySelector("button")?.focus(),i(!1))}}>
    <button class="sv-button sv-chevron" type="button" aria-expanded=${o} @click=${()=>i(!o)}
      >${t}</button>
    ${o?a`<div class="sv-popover" role="group" aria-label=${t}>${e(()=>i(!1))}</div>`:h}
  </span>`}function _t(t,e,s,n,o){return a`<span class="sv-text-menu sv-chevron"><span>${t}</span>
    ${N("",s,n,o,{name:e,hint:`${e}: ${t}`})}</span>`}function xt({x:t,y:e},s,n){let o=t<.5?`left: ${f(t)}`:`right: ${f(1-t)}`,i=e<.5?`bottom: ${f(e)}`:`top: ${f(1-e)}`;return a`<div class="sv-tip" role="status" style="${o}; ${i}"><b>${s}</b>
    ${n.map(([r,l])=>a`<span>${r}</span><span>${l}</span>`)}</div>`}function be({props:t,send:e,local:s,redraw:n}){s.get("rule")!==t.text&&!s.get("typing")&&s.delete("typed"),s.set("rule",t.text);let o=l=>{if(!(l.key!=="Enter"&&l.key!=="Escape")){if(l.stopPropagation(),s.delete("typing"),l.key==="Enter")return e("type_rule",{text:A(l).value});s.delete("typed"),e("discard_draft"),n()}},i=l=>{s.set("typed",A(l).value).set("typing",!0),n()},r=s.get("typed")??t.text;return a`<input class="sv-text sv-rule-text" type="text" spellcheck="false" autocomplete="off"
      aria-label="Rule" title=${t.text} placeholder="Type a rule, such as ${t.example}"
      ?readonly=${t.locked} .value=${O(r)} @keydown=${o} @input=${i}
      @blur=${()=>s.delete("typing")}>
    ${r===t.text?h:a`<span class="sv-tag">Enter to apply</span>`}`}var ye=4,zt=.2;function es(t){let e=t.map((s,n)=>`V${1-s}H${n+1}`).join("");return a`<svg viewBox="0 0 ${t.length} 1" preserveAspectRatio="none" aria-hidden="true">
    <path d="M0 1${e}V1z" /></svg>`}var ss=(t,e)=>`left: ${f(t)}; width: ${f(Math.max(0,e-t))}`;function ns([t,e]){let s=(o,i,r)=>a`<span class="sv-value ${r?"sv-before":""}" style="left: ${f(i)}">${o}</span>`,n=[t.position<zt,e.position>1-zt];return t.open||e.open||e.position-t.position>2*zt||!n.includes(!0)?[t,e].map(({text:o,position:i,open:r},l)=>r?h:s(o,i,n[l]===!!l)):s(`${t.text} to ${e.text}`,(n[0]?e:t).position,!n[0])}function os(t,{bounds:e},s){return a`<div class="sv-track">
    ${C([t],()=>es(t.heights))}
    <div class="sv-interval" style=${ss(e[0].position,e[1].position)}></div>
    ${e.map(n=>gt(n,{along:"x",style:`left: ${f(n.position)}`,send:s}))}
    ${ns(e)}
  </div>`}function is({name:t,label:e,levels:s,heights:n},{chosen:o},i){return a`<div class="sv-levels">${s?.map((r,l)=>a`<button class="sv-level" type="button" title=${r} aria-label="${e}: ${r}"
        aria-pressed=${o[l]} style="--sv-height: ${f(.3*n[l])}"
        @click=${()=>i("toggle_level",{feature:t,label:r})}>${r}</button>`)}</div>`}function rs(t,e,{weight:s,heaviest:n,banned:o},i){let{name:r,label:l,missing:c}=t,u=[...l],d=p=>()=>i(p,{feature:r});return a`<div class="sv-bar ${e.used?"sv-used":""} ${o?"sv-banned":""} ${e.dropped?"sv-dropped":""}"
    role="group" aria-label=${l}>
    <span class="sv-feature" title=${t.hint}
      ><span>${u.slice(0,-ye).join("")}</span>${u.slice(-ye).join("")}</span>
    <div class="sv-values">
      ${(t.levels?is:os)(t,e,i)}
      ${c?a`<button class="sv-level sv-no-value" type="button" aria-label="${l}: missing"
            title="${c} with no value" aria-pressed=${e.missing} @click=${d("toggle_missing")}>n/a</button>`:h}
    </div>
    <span class="sv-weight ${s?"":"sv-zero"}" title=${s===null?h:"Its weight at this step of training"}
      style="--sv-weight: ${f((s??0)/n)}">${s?.toFixed(2)}</span>
    ${_("close",`Drop the condition on ${l}`,d("drop_condition"),{off:!e.used})}
    ${_("ban",`Ban ${l} from the next rounds`,d("toggle_ban"),{pressed:o})}
  </div>`}function as(t){let{props:e,backdrop:s,send:n,help:o}=t,i=a`<input class="sv-text sv-find" type="search" aria-label="Find a feature" placeholder="Find"
    value=${s.filter}
    @input=${d=>n("filter_features",{text:A(d).value})}>`,r=(d,p)=>{let[$,m]=[e.rows[p]??d.idle,e.weights[p]],v=e.banned.includes(d.name);return C([d,$,m,m&&e.heaviest,v],()=>rs(d,$,{weight:m,heaviest:e.heaviest,banned:v},n))},l=e.weights.some(d=>d!==null),c=a`<span class="sv-weight-title">${l?"weight":""}</span>`,u=Math.max(...s.features.map(({label:d})=>d.length),1);return a`${I("Rule",o,[be(t),s.searchable?i:h,c])}
    <div class="sv-bars" style="--sv-group: ${e.colour}; --sv-names: ${.68*u+.8}em">
      ${vt(s.features,d=>d.name,r)}
      ${s.footnote?a`<div class="sv-footnote">${s.footnote}</div>`:h}
    </div>`}var Vt={};T(Vt,{after:()=>gs,view:()=>fs});function Ae({ticks:t,hint:e}){return a`<span class="sv-forest" title=${e}>${t.map(([s,n])=>a`<span style="left: ${f(s)}">${n}</span>`)}</span>`}function wt(t,e){let s=([n,o,i])=>a`<i class="sv-whisker" style="left: ${f(o)}; width: ${f(i-o)}"></i>
      <i class="sv-estimate ${t?.optimistic?"sv-optimistic":""}" style="left: ${f(n)}"></i>`;return a`<span class="sv-forest" aria-hidden="true" title=${t?.hint??h}>
    <i class="sv-one" style="left: ${f(e.one)}"></i>${t?.places?s(t.places):h}
  </span>`}function _e({number:t,conditions:e},s,n){let{send:o,el:i}=n,r=(u,d,p,$,m={})=>a`<button class="sv-link" type="button" aria-label=${d} title=${p} aria-disabled=${s}
      @click=${()=>s||o($,{...m})}>${u}</button>`,l=(u,d,p,$)=>{let m=(v,g)=>{let b=()=>{o(p,{feature:v.feature}),g()};return a`<button class="sv-item" type="button" aria-disabled=${s}
        aria-label="Search ${u} ${v[$]}" @click=${()=>s||b()}>${v[$]}</button>`};return P(u,v=>a`<span class="sv-caption">${d}</span>${e.map(g=>m(g,v))}`,n)};return a`<span class="sv-steering" role="group" aria-label="Search again" @click=${u=>{let d=u.target.closest(".sv-chevron");if(!d)return;let[p,$]=[d.getBoundingClientRect(),i.getBoundingClientRect()];i.style.setProperty("--sv-menu-top",`${p.bottom-$.top+2}px`),i.style.setProperty("--sv-menu-left",`${p.left-$.left}px`)}}>Search
    ${r("inside","Search inside","Look for a subgroup among these members","search_inside",{number:t})}
    ${l("beyond","I knew this already:","search_beyond","text")}
    ${l("without","Search again without:","search_without","label")}
    ${r("from here","Search from here","Train again, starting from this rule's bounds","train_from_shown")}
  </span>`}function ls({number:t,name:e},{send:s,local:n,redraw:o,el:i}){let r=(c,u)=>{n.delete("renaming")&&(u&&A(c).value!==e&&s("rename",{number:t,name:A(c).value}),o())};return a`<input class="sv-text sv-rename" aria-label="New name" .value=${e} @keydown=${c=>{if(c.key!=="Enter"&&c.key!=="Escape")return;c.preventDefault(),c.stopPropagation(),r(c,c.key==="Enter");let u=`[data-number="${t}"] .sv-card-rule`;queueMicrotask(()=>i.querySelector(u).focus())}}
    @blur=${c=>r(c,!0)}>`}function cs(t,e){let{name:s}=t;if(t.number!==null&&e.local.get("renaming")===t.number)return ls(t,e);let n=t.shown?h:a`<span class="sv-piece sv-muted">${t.comparison}</span>`;return a`<button class="sv-card-rule" type="button" title=${t.rule} aria-current=${t.shown}
    aria-label="Show ${s}: ${t.rule}"
    ><span>${t.named?a`<span class="sv-card-name">${s}</span>: `:h}${t.reading.map(o=>a`<span class="sv-piece">${o}</span> `)}${n}</span></button>`}var Q=t=>(e,s)=>{kt(t).focus({preventScroll:!0}),t.send(e,s)};function ps({verdict:t,name:e,actions:s,progress:n},o){let{send:i}=o;return s?a`<span class="sv-running">${typeof n=="number"?At("Search",n):h}
      ${J(s,Q(o))}</span>`:t?a`<button class="sv-verdict sv-${t.tone}" type="button" title=${t.long}
    aria-description="Evidence for ${e}" @click=${()=>i("open_tab",{tab:"evidence"})}
    >${t.short}</button>`:a`<span></span>`}function us({number:t,name:e},s){let{local:n,redraw:o,el:i}=s,r=()=>{n.set("renaming",t),o(),queueMicrotask(()=>i.querySelector(".sv-rename").select())},l=()=>Q(s)("delete",{number:t});return a`<span class="sv-card-tools">
    ${_("rename",`Rename ${e}`,r)}${_("close",`Delete ${e}`,l)}
  </span>`}function $s(t,e){let s=t.remarks.map((i,r)=>a`<span class="sv-piece">${r?"\xB7 ":""}${i}</span> `),n=t!==e.props.unkept,o=()=>e.send("open_tab",{tab:"evidence"});return a`<div class="sv-card-details">
    ${n?_e(t,e.props.busy,e):h}
    <span class="sv-remarks" title=${t.remarks.join(" \xB7 ")}>${s}</span>
    ${t.fragile?a`<button class="sv-link" type="button" title="Resamples of the subjects often lead to other rules" @click=${o}>fragile rule</button>`:h}
    ${n?us(t,e):h}
  </div>`}function ds({heading:t,reason:e,question:s,actions:n},{shown:o},i){return a`<div class="sv-caution" title=${e}>
    <span><b>${t}</b> ${o?e:""} <b class="sv-question">${s}</b></span>
    ${J(n,Q(i))}</div>`}function hs(t,e){let{number:s,name:n,ratio:o}=t,{send:i,backdrop:r,props:l}=e,c=d=>{let p="input, .sv-icon, .sv-link, .sv-button, .sv-menu";d.composedPath().some($=>$ instanceof Element&&$.matches(p))||(s!==null?i("pick",{number:s}):t.shown||i("watch"))},u=a`<input type="checkbox" aria-label="Steer away from ${n}"
    title="The next round looks beyond the ticked subgroups" .checked=${O(t.selected)}
    @change=${d=>i("select",{number:s,on:A(d).checked})}>`;return a`<div class="sv-card ${t.shown?"sv-shown":""} ${t===l.unkept?"sv-unkept":""}"
    role="listitem" aria-label=${n} data-number=${s??h}
    style="--sv-group: ${t.colour}" @click=${c}>
    ${s===null?a`<span></span>`:u}${E(t)}${cs(t,e)}
    <span class="sv-size">${t.size}</span>
    <span class="sv-ratio ${o?.optimistic?"sv-optimistic":""}" title=${o?.hint??h}
      ><b>${o?.value}</b> <span class=${o?.value?"sv-range-text":""}>${o?.interval}</span></span>
    ${wt(o,r.axis)}${ps(t,e)}
    ${t.shown?$s(t,e):h}
    ${t.cautions.map(d=>ds(d,t,e))}
  </div>`}function ms(t){let{props:e,backdrop:s,help:n}=t,o=e.limits.map(({label:r,intent:l,details:c})=>a`<span class="sv-chip" title="The next rounds search ${r}"><span>${r}</span
        >${_("close",`Lift: ${r}`,()=>Q(t)(l,c))}</span>`);return a`<div class="sv-cards-head">
    <span class="sv-limits"><span class="sv-title" role="heading" aria-level="3">Subgroups</span>${o}</span>
    <span class="sv-size">Subjects</span><span title=${s.axis.hint}>${s.axis.title}</span>
    ${Ae(s.axis)}
    <span class="sv-last">${e.canCheck?y("Check now",()=>Q(t)("check_now"),{hint:"Test each subgroup against chance, and see whether resamples find it again"}):"Verdict"}
      ${lt("Subgroups",n)}</span>
  </div>`}function vs(t){let{offers:e,notice:s}=t.props,n=Q(t),o=({text:i,error:r,actions:l},c)=>a`<div class="sv-notice ${r?"sv-error":""}" role=${r?"alert":"status"}>
      <span>${i}</span>${J(l,n)}${_("close","Dismiss",c)}
    </div>`;return a`${e.map(i=>o(i,()=>n("dismiss_offer",{key:i.key})))}
    ${s?o(s,()=>n("dismiss")):h}`}var kt=({el:t})=>t.querySelector(".sv-cards");function we(t){let e=kt(t),{top:s,bottom:n}=e.getBoundingClientRect(),o=[...e.querySelectorAll(".sv-card")].map(r=>r.getBoundingClientRect()),i=[o.filter(r=>r.top<s-8).length,o.filter(r=>r.bottom>n+8).length];String(t.local.get("hidden"))!==String(i)&&(t.local.set("hidden",i),t.redraw())}function xe(t,e){let s=t.local.get("hidden")??[],n=()=>kt(t),o=()=>n().scrollBy({top:(e?.7:-.7)*n().clientHeight}),i=`${s[Number(e)]} more ${e?"below":"above"}`;return a`<div class="sv-scroll">${s[Number(e)]?y(i,o):h}</div>`}function fs(t){let{unkept:e,spoken:s}=t.props,n=t.backdrop.cards.map(o=>o.number===e?.number?e:o);return a`${ms(t)}${xe(t,!1)}
    <div class="sv-cards" role="list" aria-label="Subgroups" tabindex="-1" @scroll=${()=>we(t)}>
      ${vt(e?.number===null?[...n,e]:n,o=>o.number,o=>hs(o,t))}
    </div>
    ${xe(t,!0)}${vs(t)}
    <div class="sv-spoken" aria-live="polite">${s}</div>`}function gs(t){let{props:e,backdrop:s,local:n,el:o}=t,r=`${[e.unkept,...s.cards].find(p=>p?.shown)?.number} ${s.cards.length} ${e.notice?.text} ${e.offers.length}`;if(!n.delete("resized")&&n.get("shown")===r||!o.clientHeight)return;n.set("shown",r);let l=kt(t),c=l.querySelector(".sv-shown")?.getBoundingClientRect(),{top:u,bottom:d}=l.getBoundingClientRect();c&&(l.scrollTop+=Math.min(Math.max(0,c.bottom-d),c.top-u)),we(t)}var jt={};T(jt,{view:()=>Ms});var ke=["searched","held out"].map(t=>({value:t,label:t})),bs=.02,ys=.02,As=F();function _s(t){let{backdrop:e,send:s}=t,{zoomed:n,heldOut:o,choices:i}=e,r=c=>s("show_holdout",{on:c==="held out"}),l=c=>{let u=()=>{s("zoom_out"),c()};return a`<div class="sv-choices">${i.map(({name:d,label:p,hint:$,on:m})=>at(p,m,v=>s("show_curves",{name:d,on:v}),$))}${y("Whole time axis",u,{off:!n})}</div>`};return[o===null?h:N("",ke,ke[+o].value,r,{name:"Whose curves"}),P("Show",l,t)]}function xs({props:t,backdrop:{panels:e}}){let s=(n,o)=>`left: ${f(n)}; width: ${f(o-n)}`;return a`${e.length>1?a`<div class="sv-gutter" style=${s(e[0][1],e[1][0])}></div>`:h}
    ${t.titles.map((n,o)=>a`<span class="sv-panel-title" title=${n} style=${s(...e[o])}>${n}</span>`)}
    ${t.others.map(({x:n,y:o,mark:i,colour:r})=>a`<b class="sv-curve-end" style="left: ${f(n)}; bottom: ${f(o)}; color: ${r}">${i}</b>`)}
    ${t.shares.map(({x:n,y:o,text:i,colour:r,side:l})=>a`<span class="sv-share sv-${l}"
          style="left: ${f(n)}; bottom: ${f(o)}; --sv-group: ${r}"><b>${i}</b></span>`)}`}function ws(t){let{props:e,backdrop:s,send:n,local:o,redraw:i}=t,r=(g,b=g)=>{let[w,k]=s.panels[b>.5?s.panels.length-1:0];return rt((g-w)/(k-w))},l=g=>{g!==(o.get("position")??null)&&(o.set("position",g),As.run(()=>n("point_at_time",{position:g})))},c=g=>l(g.buttons?null:r(W(g,g.currentTarget).x)),u=g=>Z(g,(b,w,k)=>{let[tt,et]=[Math.min(b.x,w.x),Math.max(b.x,w.x)];o.set("range",k?void 0:`left: ${f(tt)}; width: ${f(et-tt)}`);let G={start:r(tt,b.x),end:r(et,b.x)};k&&G.end-G.start>ys&&n("zoom",G),i()}),d=g=>{let b=Number(o.get("position")??0);g.key==="+"?n("zoom",{start:b/2,end:(1+b)/2}):g.key==="-"?n("zoom_out"):L(g,w=>l(rt(b+bs*w)))},{estimates:p,note:$}=e,m=o.get("range"),v=s.panels.map(([g,b])=>g+(p?.position??0)*(b-g));return a`<div class="sv-track sv-over-figure ${s.rising?"sv-rising":""}" role="img" tabindex="0"
    aria-label="${s.title}. Arrow keys read the curves, and plus and minus zoom."
    @pointermove=${c} @pointerleave=${()=>l(null)} @blur=${()=>l(null)}
    @pointerdown=${u} @dblclick=${()=>n("zoom_out")} @keydown=${d}>
    ${xs(t)}
    ${$?a`<span class="sv-plot-note">${$}</span>`:h}
    ${m?a`<div class="sv-range" style=${m}></div>`:h}
    ${p?a`${v.map(g=>a`<div class="sv-cursor" style="left: ${f(g)}"></div>`)}
          ${xt({x:v[0],y:s.rising?1:0},p.title,p.lines)}`:h}
  </div>`}function ks({props:t,backdrop:e,send:s}){let{ticks:n,timeLabel:o,unit:i,units:r,full:l}=e,c=($,m)=>a`<span class="sv-risk-cells">${n.map(([v],g)=>a`<span role=${m} style="left: ${f(v)}">${$[g]}</span>`)}</span>`,u=r.map($=>({value:$,label:$})),d=({name:$,colour:m,line:v,rows:g})=>g.map(([b,w],k)=>a`<div class="sv-risk-row ${k?"sv-muted":""}" role="row">
        <span role="rowheader" aria-label="${$}, ${b}" title="${$}, ${b}"
          ><i style=${k?h:`border-top: 2px ${v} ${m}`}></i>${k?b:$}</span>
        ${c(w,"cell")}</div>`),p=n.map(([,$])=>$);return a`<div class="sv-risk ${l?"sv-full":""}" role="table" aria-label="Subjects at risk">
    <div class="sv-risk-row sv-risk-times" role="row"><span></span>${c(p,"columnheader")}</div>
    <div class="sv-risk-row sv-risk-title">
      <button class="sv-chevron" type="button" aria-expanded=${l} title="Count the censored and the events too"
        @click=${()=>s("show_full_table",{on:!l})}>At risk</button>
      <span class="sv-axis-title">${i?_t(o,"Unit of time",u,i,$=>s("set_unit",{unit:$})):o}</span>
    </div>
    ${t.groups.map(d)}
  </div>`}function Ms(t){let{title:e,margin:s}=t.backdrop,n=Object.entries(s).map(([o,i])=>`--sv-${o}: ${i}px`);return a`${I(e,t.help,_s(t))}
    <div style=${n.join(";")}>${ws(t)}${ks(t)}</div>`}var Wt={};T(Wt,{view:()=>Ls});var Es=[200,1e3,5e3],Me=({ticks:t,title:e})=>a`<div class="sv-chart-axis">${t.map(([s,n])=>a`<span style="left: ${f(s)}">${n}</span>`)}</div><div class="sv-chart-title">${e}</div>`;function Ee(t){if(!t)return a`<div class="sv-chart"></div>`;let e=(s,n)=>n||s<.2||s>.8?s>.5:s<t.marks[0].at;return a`<div class="sv-chart" role="img" aria-label=${t.title}>
    <div class="sv-histogram">${t.heights.map(s=>a`<i style="height: ${f(s)}"></i>`)}
      ${t.reach===null?h:a`<span class="sv-reach" style="width: ${f(t.reach)}">luck</span>`}
      ${t.marks.map(({at:s,text:n,own:o})=>a`<span class="sv-mark ${o?"sv-observed":""} ${e(s,o)?"sv-before":""}"
            style="left: ${f(s)}"><span>${n}</span></span>`)}
    </div>${Me(t)}</div>`}var Ft=(t,e,s,{line:n,hint:o,tone:i})=>a`<section aria-label=${t}><div class="sv-subtitle"><span>${t}</span>${e}</div>${s}
    <p class="sv-answer sv-${i}" title=${o}>${n}</p></section>`,Dt=(t,e,{local:s,redraw:n})=>()=>{s.set(t,e),n()};function Ts({chance:t,test:e},s){let{send:n}=s,o=l=>Es.map(c=>{let u=()=>{n("validate",{runs:c}),l()};return a`<button class="sv-item" type="button" aria-disabled=${!e.canStart}
        @click=${()=>e.canStart&&u()}>Run ${c.toLocaleString("en")} shuffles</button>`}),i=e.running?[At("Permutations",e.fraction),y("Cancel",()=>n("stop_validating"))]:P("Longer test",o,s),r=e.running?{...t,line:e.status,tone:"open"}:t;return Ft("Is it chance?",i,Ee(t.histogram),r)}function Ss({size:t,reveal:e},s){let n="How strong is it?";if(e&&s.local.get("asking")){let r=Dt("asking",!1,s),l=()=>{r(),s.send("reveal")};return a`<section role="alertdialog" aria-label="Reveal the holdout?" class="sv-asking">
      <div class="sv-subtitle">Reveal the holdout?</div><p>${e.warning}</p>
      <div class="sv-row">${y(e.label,l,{primary:!0})}${y("Not yet",r)}</div></section>`}let o=()=>{Dt("asking",!0,s)();let r=()=>s.el.querySelector(".sv-asking .sv-button:last-child");queueMicrotask(()=>r().focus())},i=a`<div class="sv-chart sv-ratios">${t.ratios.map(r=>a`<div><span>${r.basis}</span><b title=${r.hint}>${r.value}</b>${wt(r,t.axis)}</div>`)}<footer>${Me(t.axis)}</footer></div>`;return Ft(n,e?y("Reveal\u2026",o):h,i,t)}function Rs({resamples:t},e){let{rivals:s,tone:n}=t,o=s.length>0&&!!(e.local.get("rivals")??n==="bad"),i=a`<div class="sv-chart sv-rivals">${s.map(({text:c,share:u,label:d,hint:p,shown:$},m)=>a`<button type="button" title=${p} aria-pressed=${$} aria-label="Preview ${c}"
        style="--sv-share: ${f(u)}" @click=${()=>e.send("preview_rival",{place:m})}
        ><span>${c}</span><span>${d}</span></button>`)}</div>`,r=y(o?"Chart":"Rival rules",Dt("rivals",!o,e));if(!o)return Ft("Is the rule stable?",s.length?r:h,Ee(t.histogram),t);let l=n==="bad"?"Fragile: resamples also find":"Resamples also find";return a`<section aria-label="Rival rules">
    <div class="sv-subtitle"><span title=${t.hint}>${l}</span>${r}</div>${i}</section>`}function Te(t,e){return a`<div class="sv-evidence" style="--sv-group: ${t.colour}">
    ${[Ts,Ss,Rs].map(s=>s(t,e))}</div>`}async function Cs(t,{el:e,local:s,redraw:n}){try{await navigator.clipboard.writeText(t),s.set("copied",[t,"Copied."])}catch{getSelection()?.selectAllChildren(e.querySelector(".sv-code")),s.set("copied",[t,"The code is selected: press Ctrl+C or \u2318C."])}n()}function Se(t,e,s,n){let[o,i]=n.local.get("copied")??[];return a`<div class="sv-row sv-file">
      ${y(e,()=>Cs(t,n))}
      <span role="status">${o===t?i:""}</span>
    </div>
    <pre class="sv-code" tabindex="0" aria-label=${s}>${t}</pre>`}function Ns({kind:t,action:e,path:s,status:n,clash:o},{send:i,el:r}){let l=()=>r.querySelector(`[name=${t}]`).value,c=()=>i("write_file",{kind:t,path:l()}),u=()=>i("write_file",{kind:t,path:s,replace:!0});return a`<div class="sv-row sv-file">
    ${y(e,c)}
    <input class="sv-text" name=${t} aria-label="File for: ${e}" spellcheck="false" .value=${s}
      @keydown=${d=>d.key==="Enter"&&c()}>
    <span role="status">${n}</span>
    ${o?y("Replace it",u):h}
  </div>`}function Re({code:t,files:e},s){return a`${e.map(n=>Ns(n,s))}
    ${Se(t,"Copy as code","Python that reproduces the subgroups",s)}`}function Ps({family:t,matrix:e}){return a`
    <div>
      <div class="sv-subtitle">Which came from which</div>
      <ul class="sv-family">${t.map(s=>a`<li style="margin-left: ${20*s.depth}px">${s.depth?"\u21B3 ":""}${E(s)}
            ${s.name} <span class="sv-muted">${s.origin}</span></li>`)}</ul>
    </div>
    <div class="sv-table"><table class="sv-overlap">
      <caption>Overlap (Jaccard)</caption>
      <thead><tr><td></td>
        ${e.map(s=>a`<th scope="col" aria-label=${s.name}>${E(s)}</th>`)}
      </tr></thead>
      <tbody>${e.map(s=>a`<tr><th scope="row">${E(s)} ${s.name}</th>${s.overlaps.map(n=>a`<td style="--sv-share: ${f(.45*n)}">${n.toFixed(2)}</td>`)}</tr>`)}</tbody>
    </table></div>`}function Ce(t){let[e,...s]=t.tables.map(n=>yt(n.caption,n));return a`<div class="sv-columns">${e}${t.matrix.length>1?Ps(t):h}${s}</div>`}function Mt({remarks:t,tables:e,footnotes:s},{send:n}){return a`${t.map(o=>a`<p>${o.text} ${J(o.actions,n)}</p>`)}
    <div class="sv-columns">${e.map(o=>yt(o.caption,o))}</div>
    ${s.map(o=>a`<p class="sv-muted">${o}</p>`)}`}var Ne=F();function Hs(t,{send:e,local:s}){let n=(o,i)=>{let r=A(o).valueAsNumber,l=()=>e("reprune",{threshold:r,done:i});s.set("sliding",i?void 0:r),Ne.cancel(),i?l():Ne.run(l)};return a`<label class="sv-field sv-pruning">
    Prune further <input type="range" min="0.05" max="1" step="0.01" aria-label="Pruning threshold"
      .value=${String(s.get("sliding")??t)}
      @input=${o=>n(o,!1)}
      @change=${o=>n(o,!0)}>
    <span class="sv-muted">A condition goes if the members stay ${Math.round(100*t)}% the same.</span></label>`}function Pe(t,e){return a`${t.prune===null?h:Hs(t.prune,e)}${Mt(t,e)}`}var Bs={prose:Mt,members:Ce,evidence:Te,keep:Re,path:Pe};function Ls(t){let{props:e,backdrop:s}=t;return e.label?a`<div class="sv-drawer" role="tabpanel" aria-label=${e.label}>
      ${Bs[s.view](s,t)}</div>
    ${lt(e.label,e.help)}`:h}var qt={};T(qt,{view:()=>Is});var Os=140;function Is({props:t}){let{mark:e,sentence:s,caveat:n,remaining:o}=t,i=s.split(/(\d[\d.]*%)/).map((r,l)=>l%2?a`<b>${r}</b>`:r);return a`${e?E(t):h}
    <p class="sv-sentence ${s.length+n.length>Os?"sv-long":""}"
      >${i} <span class="sv-caveat">${n}</span></p>
    ${o?a`<span class="sv-remaining" title=${o.sentence}>${o.headline}<span class="sv-muted">${o.advice}</span></span>`:h}`}var Gt={};T(Gt,{after:()=>Fs,view:()=>Ds});var zs=50,Us=["0.25","0.5","1","2","4"].map(t=>({value:t,label:`${t}\xD7`}));function Vs({props:t,backdrop:e,send:s}){let n=t.count<2||t.live,o=r=>{n||(s("seek",{position:W(r,r.currentTarget).x}),ft(r,"x",l=>s("seek",{position:l})))},i=()=>a`${e.trials.map(({from:r,to:l,text:c,hint:u,won:d})=>a`<span class="sv-trial ${d?"sv-won":""}" title=${u}
          style="left: ${f(r)}; width: ${f(l-r)}"><span>${c}</span></span>`)}${e.steps.map(({position:r,stage:l,text:c})=>a`<i class="sv-step sv-${l}" title=${c} style="left: ${f(r)}"
        @pointerdown=${u=>{u.stopPropagation(),s("seek",{position:r})}}></i>`)}<span class="sv-legend">${e.legend.map(({text:r,colour:l})=>a`<span><i style="border-color: ${l}"></i>${r}</span>`)}</span>`;return a`<div class="sv-track sv-over-figure sv-scrubber" role="slider" tabindex="0" aria-label="Timeline"
    aria-valuemin="0" aria-valuemax=${Math.max(t.count-1,0)} aria-valuenow=${t.index}
    aria-valuetext=${t.status} aria-disabled=${n} @pointerdown=${o}
    @keydown=${r=>L(r,l=>s("step",{steps:l}))}>
    ${C([e],i)}
    <div class="sv-ahead" style="left: ${f(t.position)}"></div>
    ${t.note?a`<span class="sv-empty">${t.note}</span>`:a`<div class="sv-thumb" style="left: ${f(t.position)}"></div>`}
  </div>`}function js({props:t,send:e}){let s=t.count<2||t.live,n={off:s||t.index===0},o={off:s||t.index===t.count-1},[i,r]=[["play","Play"],["pause","Pause"]][t.playing?1:0];return a`<span class="sv-group" role="group" aria-label="Playback">
      ${_("first","Go to the start",()=>e("seek",{position:0}),n)}
      ${_("back","Step back",()=>e("step",{steps:-1}),n)}
      ${_(i,r,()=>e(i),{off:s})}
      ${_("forward","Step forward",()=>e("step",{steps:1}),o)}
      ${_("last","Skip to the end",()=>e("skip"),o)}
    </span>
    ${N("",Us,t.speed,l=>e("set_speed",{speed:Number(l)}),{name:"Speed"})}`}function Ds(t){let{props:e,backdrop:s,help:n}=t,o=Object.entries(s.margin).map(([i,r])=>`--sv-${i}: ${r}px`);return a`${I("Loss by epoch",n,js(t))}
    <div style="${o.join(";")}; --sv-group: ${e.colour}">${Vs(t)}</div>
    <div class="sv-status" title=${e.status}>${e.status}</div>`}function Fs({props:t,send:e,local:s}){t.tick!==null&&(clearTimeout(s.get("timer")),s.set("timer",setTimeout(()=>e("tick"),zs)))}var Zt={};T(Zt,{after:()=>rn,view:()=>on});var He=(t,e)=>e==="x"?8*t.length+8:16;function Be(t,e,s,n){let o=(c,u)=>(He(c.text,s)+He(u.text,s))/2/n-Math.abs(c.at-u.at),i=t.length===2?Math.max(o(t[0],t[1]),0)/2:0,r=t.map((c,u)=>({...c,at:c.at+(u?i:-i)})),l=[];for(let c of e)[...r,...l].every(u=>o(c,u)<=0)&&l.push(c);return{bounds:r,ticks:l}}var Le="#8c8c8c";function Tt(t,e){return{x:t.getFloat32(8*e,!0),y:t.getFloat32(8*e+4,!0)}}var Yt=`left: ${-100*.12}%; top: ${-100*.03}%;
  width: ${100*(1+.12+.03)}%; height: ${100*(1+.12+.03)}%`,Et=["#f0c23c","#f29a3c","#e8704f","#d04d6a","#a93a85","#7b35a0"],Oe=()=>({colour:Le,alpha:.45,size:0}),Kt=t=>e=>e/255<.06?null:{colour:t,alpha:.15+.75*e/255,size:e/255},Ie=t=>t?{colour:Et[Math.floor(Et.length*t/256)],alpha:.9,size:1}:{colour:Le,alpha:.5,size:0,hollow:!0};function St(t,e,s,n){let o=t.getContext("2d"),{width:i,height:r}=t;if(!o)return;let l=Math.min(s?.byteLength??1/0,e.byteLength/8),c=[];for(let $=0;$<l;$++){let m=s?.getUint8($)??0;c[m]??=[],c[m].push($)}let u=l>2500,d=1+.12+.03,p=devicePixelRatio*Math.min(Math.max(r/devicePixelRatio/280,1),1.5);c.forEach(($,m)=>{let v=n(m);if(!v)return;let g=p*(u?1+.5*v.size:1.8+.7*v.size),b=Math.round(2*g);Object.assign(o,{fillStyle:v.colour,strokeStyle:v.colour,globalAlpha:v.alpha});for(let w of $){let{x:k,y:tt}=Tt(e,w),et=(k+.12)/d*i,G=r-(tt+.12)/d*r;u?o.fillRect(Math.round(et-g),Math.round(G-g),b,b):(o.beginPath(),o.arc(et,G,g,0,2*Math.PI),v.hollow?o.stroke():o.fill())}})}function ze(t,e,s){let[n,o]=[null,9],{clientWidth:i,clientHeight:r}=s;for(let l=0;l<t.byteLength/8;l++){let{x:c,y:u}=Tt(t,l),d=Math.hypot((c-e.x)*i,(u-e.y)*r);d<o&&([n,o]=[l,d])}return n}function Ue({ladder:t,canSeekSizes:e},{send:s,local:n}){if(e)return a`<span class="sv-ladder"><button class="sv-link" type="button" @click=${()=>s("seek_sizes")}
      >Find narrower and broader rules</button></span>`;if(!t)return h;let o=r=>{n.set("step",A(r).valueAsNumber),s("preview_size",{step:A(r).valueAsNumber})};n.get("step")===t.at&&n.delete("step");let i=Number(n.get("step")??t.at);return a`<label class="sv-ladder">narrower
    <span style="--sv-stops: ${t.sizes.length-1}"><input type="range" min="0" max=${t.sizes.length-1}
      aria-label="Size of the subgroup" aria-valuetext="${t.sizes[i]} members"
      .value=${O(String(i))} @input=${o} @blur=${()=>n.delete("step")}></span>broader</label>`}var q=["x","y"],qs=.03,Gs=6,Ys=24,Ks=F(),Ct=([t,e])=>`left: ${f(t)}; width: ${f(e-t)};`,Nt=([t,e])=>`bottom: ${f(t)}; height: ${f(e-t)};`;function Rt(t,e,s){return t.x.flatMap(n=>t.y.map(o=>a`<div class=${e} style="${Ct(n)}${Nt(o)}" @pointerdown=${s}></div>`))}function Xs({props:t,send:e},s){let n=t.box[s==="x"?"y":"x"].flat(),o=n.length?[Math.min(...n),Math.max(...n)]:[0,1],[i,r]=s==="x"?[Ct,Nt(o)]:[Nt,Ct(o)];return t.bounds[s].map(l=>{let c=`${s==="x"?"left":"bottom"}: ${f(l.position)}; ${r}`,{spread:u}=l;return a`${u?a`<div class="sv-spread sv-spread-${s}" title=${u.text} style=${i(u.span)}></div>`:h}
      ${gt(l,{along:s,style:c,send:e})}`})}function je({backdrop:t,send:e},s){Z(s,(o,i,r)=>{let l=q.map(c=>[t[c].name,...[o[c],i[c]].sort((u,d)=>u-d)]);e("brush_box",{spans:l,done:r})},Gs)}var Xt=t=>q.filter(e=>t.bounds[e].some(s=>!s.open));function Zs(t,e){let{props:s,send:n}=t;if(e.shiftKey||!Xt(s).length)return je(t,e);Z(e,(o,i,r)=>{let l=Xt(s).map(c=>{let[u,d]=s.bounds[c],p=Math.min(Math.max(i[c]-o[c],-u.position),1-d.position);return Math.abs(p)<qs?null:[u.feature,u.position+p,d.position+p]});n("move_box",{spans:l.filter(Boolean),done:r})})}var De=t=>`${t==="x"?"Horizontal":"Vertical"} feature`;function Ve({backdrop:t,send:e},s){let{name:n,title:o}=t[s],i=r=>e("set_axis",{axis:s,feature:r});return a`<span class="sv-axis-title sv-axis-${s}">${t.features?_t(o,De(s),t.features,n,i):o}</span>`}function Js({props:t,backdrop:e,send:s}){let n=l=>bt({name:De(l),value:e[l].name},c=>s("set_axis",{axis:l,feature:c})),o=l=>s("colour_dots",{by:l}),{shades:i}=e;return a`${i?a`<span class="sv-aside sv-shades">${i?.least}<i style="background: linear-gradient(to right, ${Et.join()})"></i
      >${i?.most}${i?.none?a`<b></b>${i.none}`:h}</span>`:a`<span class="sv-aside" title=${t.caption}>${t.caption}</span>`}
    ${e.features?h:q.map(n)}
    ${N("",e.colourings,e.dots,o,{name:"Colour the dots by",hint:"Colour the dots by"})}`}function Qs({props:t,backdrop:e,local:s},n){let o=s.get("size"),i=e[n].ticks.map(([p,$])=>({at:p,text:$})),l=t.bounds[n].filter(p=>!p.open).map(({position:p,text:$})=>({at:p,text:$})),{bounds:c,ticks:u}=e[n].named&&n==="x"?{bounds:[],ticks:i}:Be(l,i,n,o?.[n]||300),d=p=>$=>a`<span class="sv-tick sv-tick-${n} ${p}" title=${$.text}
      style="--sv-at: ${f($.at)}; --sv-ticks: ${e[n].named?i.length:1}">${$.text}</span>`;return a`${u.map(d(""))}${c.map(d("sv-limit"))}`}function tn({props:t,backdrop:e}){let s=n=>q.every(o=>{let i=(n[o][0]+n[o][1])/2;return t.box[o].some(([r,l])=>r<i&&i<l)});return e.cells?.map(n=>a`<div class="sv-cell ${s(n)?"sv-inside":""}" aria-label=${n.hint}
        style="${Ct(n.x)}${Nt(n.y)} --sv-fill: ${n.fill}"><b>${n.rate}</b><span>${n.count}</span></div>`)}function en(t){let{box:e,colour:s}=t;if(!e?.x.length||!e.y.length)return h;let n=`left: ${f(e.x.at(-1)?.[1]??1)}; bottom: ${f(e.y[0][0])}`;return a`<div class="sv-earlier" style="--sv-group: ${s}">${Rt(e,"sv-earlier-box")}
    <span style=${n}>${E(t)}</span></div>`}function sn({props:{hovered:t},backdrop:e}){if(!t)return h;let s=Tt(e.positions,t.point);return a`<div class="sv-ring" style="left: ${f(s.x)}; bottom: ${f(s.y)}"></div>
    ${xt(s,t.title,t.lines)}`}function nn(t){let{props:e,backdrop:s,send:n,local:o}=t,i=p=>{p!==(o.get("point")??null)&&(o.set("point",p),Ks.run(()=>n("hover",{point:p})))},r=p=>{let $=p.currentTarget,m=s.cells||p.buttons||p.target.closest(".sv-bound");i(m?null:ze(s.positions,W(p,$),$))},l=e.membership.byteLength-1,c=p=>i(Math.min(l,Math.max(0,Number(o.get("point")??-1)+p))),u=q.map(p=>s[p].missing?`sv-missing-${p}`:"").join(" "),d=Xt(e).length?"sv-box sv-movable":"sv-box";return a`<div class="sv-track ${u} ${s.cells||s.shades?"sv-outlined":""}" @pointermove=${r} @pointerleave=${()=>i(null)}>
    <canvas style=${Yt}></canvas><canvas style=${Yt}></canvas>
    ${tn(t)}
    <div class="sv-ground" role="img" tabindex="0"
      aria-label="Subjects by ${s.x.title} and ${s.y.title}. Arrow keys step through them."
      @pointerdown=${p=>je(t,p)} @blur=${()=>i(null)}
      @keydown=${p=>L(p,c)}></div>
    ${Rt(e.box,d,p=>Zs(t,p))}
    ${C([s],()=>[s.planted.map(p=>Rt(p,"sv-planted")),s.earlier.map(en)])}
    ${e.best?Rt(e.best,"sv-best"):h}${q.map(p=>Qs(t,p))}
    ${q.map(p=>Xs(t,p))}${sn(t)}
  </div>`}function on(t){let{props:e,backdrop:s,help:n}=t,o=Math.max(...s.y.ticks.map(([,l])=>l.length)),i=Math.min(Math.max(7*o,40),104),r=s.y.title.length>Ys?29:16;return a`${I(s.title,n,Js(t))}
    <div class="sv-scatter" style="--sv-group: ${e.colour}; --sv-labels: ${i}px; --sv-title: ${r}px">
      ${C([s],()=>Ve(t,"y"))}
      <div class="sv-plot">${nn(t)}</div>
      ${C([s],()=>Ve(t,"x"))}
    </div>
    <div class="sv-under" style="--sv-group: ${e.colour}">${Ue(e,t)}</div>`}function rn({props:t,backdrop:e,el:s,local:n,redraw:o}){let[i,r]=s.querySelectorAll("canvas"),{positions:l,shades:c,cells:u}=e;if(n.delete("resized")||n.get("painted")!==e){let d=Math.round(i.clientWidth*devicePixelRatio),p=Math.round(i.clientHeight*devicePixelRatio);for(let m of[i,r])Object.assign(m,{width:d,height:p});u||St(i,l,c?.bytes??null,c?Ie:Oe);for(let m of u||c?[]:e.earlier)St(i,l,m.members,Kt(m.colour));let $=i.parentElement;n.set("painted",e).set("size",{x:$.clientWidth,y:$.clientHeight}),o()}r.getContext("2d")?.clearRect(0,0,r.width,r.height),!u&&!c&&St(r,l,t.membership,Kt(t.colour))}var Jt={};T(Jt,{view:()=>an});function an({props:{tabs:t,open:e,sheet:s},send:n}){return a`<div class="sv-tabs" role="tablist" aria-label="Bottom row">${t.map(({name:i,label:r,count:l})=>a`<button class="sv-tab" type="button" role="tab" aria-label=${r} aria-selected=${i===e}
        @click=${()=>n("open_tab",{tab:i})}>${r}<span title="Notes on the data">${l||""}</span></button>`)}</div>
    ${e==="training"?y("List the steps",()=>n("open_tab",{tab:"path"}),{hint:"The starts that competed, and the steps that the winner took"}):h}
    ${s?a`<span class="sv-title">${s}</span>${y("Close",()=>n("open_tab",{tab:"training"}))}`:h}`}var Qt={};T(Qt,{view:()=>pn});var Fe=H(class extends M{constructor(){super(...arguments),this.key=h}render(t,e){return this.key=t,e}update(t,[e,s]){return e!==this.key&&(X(t),this.key=e),s}});var qe=({name:t,label:e,hint:s,value:n,options:o},i)=>N(e,o,n,r=>i("change_setting",{name:t,value:r}),{hint:s});function ln({props:t,send:e}){let s=({name:o,label:i,hint:r,value:l})=>{let c=d=>e("change_setting",{name:o,value:d});if(typeof l=="boolean")return at(i,l,c,r);let u=Fe(t.refusal,bt({name:i,value:l},c));return a`<label class="sv-field sv-setting" title=${r}>${i}${u}</label>`},n=o=>e("switch_checks",{on:o});return a`<div class="sv-settings">
    <span class="sv-caption">For the next rounds</span>
    ${t.settings.map(s)}
    <span class="sv-caption">${qe(t.size,e)}</span>
    ${t.checks===null?h:a`<span class="sv-whole">${at("Check each subgroup in the background",t.checks,n)}</span>`}
  </div>`}function cn({props:t,send:e},s){let n=(o,i)=>{e(o,i),s()};return a`${t.exports.map(({kind:o,label:i,format:r,off:l})=>a`<button class="sv-item" type="button" aria-disabled=${l} @click=${()=>l||n("download",{kind:o})}
        >${i} <span class="sv-muted">${r}</span></button>`)}<button class="sv-item sv-apart" type="button" @click=${()=>n("open_tab",{tab:"keep"})}
    >Copy code or write files…</button>`}function We(t,e,{props:s,send:n}){let o=s[t],i={off:o===null,hint:o?`${e}: ${o}`:e};return _(t,e,()=>n(t),i)}function pn(t){let{props:e,send:s}=t;return a`<div class="sv-toolbar">
    ${y(e.first?"Find a subgroup":"Find next subgroup",()=>s("find"),{primary:!0,off:e.busy,hint:e.findHint})}
    ${qe(e.direction,s)}
    ${P("Settings",()=>ln(t),t)}
    <span class="sv-group">
      ${We("undo","Undo",t)}${We("redo","Redo",t)}
    </span>
    <button class="sv-sizes" type="button" title="${e.summary}. Click to see how the data was read."
      @click=${()=>s("open_tab",{tab:"data"})}><span>${e.summary}</span></button>
    ${P("Export",n=>cn(t,n),t)}
  </div>`}var un={toolbar:Qt,cards:Vt,finding:qt,scatter:Zt,survival:jt,tabs:Jt,bars:Ut,timeline:Gt,drawer:Wt},$n=6,dn=400;function hn(t){let e=t.querySelector(".sv-part-cards");t.addEventListener("pointerdown",s=>{if(!s.target.closest(".sv-track, [type=range]"))return;e.style.height=`${e.getBoundingClientRect().height}px`;let n=new AbortController,o=()=>{n.abort(),e.style.height=""};for(let i of["pointerup","pointercancel"])window.addEventListener(i,o,{signal:n.signal})})}function mn({name:t,type:e},s){let n=URL.createObjectURL(new Blob(s,{type:e}));Object.assign(document.createElement("a"),{href:n,download:t}).click(),setTimeout(()=>URL.revokeObjectURL(n),6e4)}function vn({model:t,el:e}){let s=-1/0,n=0,o=p=>{n=p,e.classList.toggle("sv-saving",p>0)},i=0,r=()=>{clearTimeout(i),i=0,t.send({intent:"keep_draft"})},l=(p,$={})=>{p==="nudge_bound"?(clearTimeout(i),i=setTimeout(r,dn)):i&&p!=="drawn"&&r(),p==="download"&&o(n+1),s=t.get("frame"),t.send({intent:p,...$,frame:s})},c=()=>t.get("frame")-s>=$n&&l("drawn"),u=()=>e.setAttribute("data-tab",t.get("tabs_props").open),d=Object.entries(un).map(([p,$])=>{let m=e.appendChild(document.createElement("div"));return m.className=`sv-part sv-part-${p}`,de($,{model:t,el:m,send:l},`${p}_`)});return t.on("change:frame",()=>requestAnimationFrame(c)),t.on("change:tabs_props",u),t.on("msg:custom",(p,$)=>{n&&(o(n-1),$.length&&mn(p,$))}),hn(e),u(),c(),()=>{for(let p of d)p()}}var Ci={render:vn};export{Ci as default};
/*! Bundled license information:

lit-html/lit-html.js:
lit-html/directive.js:
lit-html/directives/repeat.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directives/guard.js:
  (**
   * @license
   * Copyright 2018 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directives/keyed.js:
  (**
   * @license
   * Copyright 2021 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
